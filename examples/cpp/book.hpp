// A price-time order book. It stands for your engine, and knows nothing of Bookproof.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

using Price = std::int64_t;  // millionths of a dollar
using Size = std::int64_t;

struct Order {
  std::string id, symbol;
  bool is_buy;
  Size leaves;
  std::optional<Price> limit;  // none on a market order
  std::string time_in_force;

  bool prefers(Price first, Price second) const { return is_buy ? first < second : first > second; }
  bool accepts(Price price) const { return !limit || !prefers(*limit, price); }
};

struct Report {
  enum { kFilled, kRested, kCancelled } kind;
  std::string id;
  Price price = 0;
  Size size = 0;
};

class Book {
 public:
  std::vector<Report> submit(Order order) {
    const auto makers = makers_for(order);
    Size available = 0;
    for (const Order* maker : makers) available += maker->leaves;
    if (order.time_in_force == "fok" && available < order.leaves) {
      return {{Report::kCancelled, order.id}};
    }
    auto reports = trade(order, makers);
    if (order.leaves == 0) return reports;
    if (!order.limit || order.time_in_force == "ioc") {
      reports.push_back({Report::kCancelled, order.id});
    } else {
      resting_.push_back(order);
      reports.push_back({Report::kRested, order.id, *order.limit});
    }
    return reports;
  }

  std::vector<Report> cancel(const std::string& id) {
    const auto removed = std::erase_if(resting_, [&](const Order& held) { return held.id == id; });
    if (removed == 0) return {};
    return {{Report::kCancelled, id}};
  }

 private:
  std::vector<Report> trade(Order& taker, const std::vector<Order*>& makers) {
    std::vector<Report> reports;
    for (Order* maker : makers) {
      const Size size = std::min(taker.leaves, maker->leaves);
      if (size == 0) break;
      for (Order* party : {&taker, maker}) {
        party->leaves -= size;
        reports.push_back({Report::kFilled, party->id, *maker->limit, size});
      }
    }
    std::erase_if(resting_, [](const Order& maker) { return maker.leaves == 0; });
    return reports;
  }

  // The orders that this one can trade with, best first. A stable sort keeps time order.
  std::vector<Order*> makers_for(const Order& order) {
    std::vector<Order*> makers;
    for (Order& maker : resting_) {
      const bool is_contra = maker.symbol == order.symbol && maker.is_buy != order.is_buy;
      if (is_contra && order.accepts(*maker.limit)) makers.push_back(&maker);
    }
    std::stable_sort(makers.begin(), makers.end(), [&](const Order* first, const Order* second) {
      return order.prefers(*first->limit, *second->limit);
    });
    return makers;
  }

  std::vector<Order> resting_;  // in order of arrival
};

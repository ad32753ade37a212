// Connects book.hpp to Bookproof, on stdin and stdout.
#include <iostream>
#include <nlohmann/json.hpp>
#include "book.hpp"
using nlohmann::json, std::string, std::to_string;

const json kHello = R"({"protocol": 1, "engine": {"name": "example-cpp", "version": "1.0"},
                        "rulebooks": ["core"], "features": ["market", "ioc", "fok"]})"_json;

Price to_millionths(const string& text) {
  const auto point = text.find('.');
  const string fraction = point == string::npos ? "" : text.substr(point + 1);
  return std::stoll(text.substr(0, point) + (fraction + "000000").substr(0, 6));
}
string to_text(Price price) {
  return to_string(price / 1'000'000) + "." + to_string(price % 1'000'000 + 1'000'000).substr(1);
}
Order to_order(json& request) {
  std::optional<Price> limit;
  if (!request["price"].is_null()) limit = to_millionths(request["price"]);
  return {request["id"], request["series"], request["side"] == "buy", request["qty"], limit,
          request.value("tif", "day")};
}
// nlohmann::json calls this to turn a Report into an event.
void to_json(json& event, const Report& report) {
  const auto& [kind, id, price, size] = report;
  if (kind == Report::kCancelled) event = {{"event", "cancel"}};
  else if (kind == Report::kRested) event = {{"event", "rest"}, {"price", to_text(price)}};
  else event = {{"event", "fill"}, {"price", to_text(price)}, {"qty", size}};
  event["id"] = id;
}
json handle(Book& book, json& request) {
  if (request["op"] == "hello") return kHello;
  if (request["op"] == "order") return {{"events", book.submit(to_order(request))}};
  if (request["op"] == "cancel") return {{"events", book.cancel(request["id"])}};
  if (request["op"] != "reset") return {{"unsupported", request["op"]}};
  book = Book();
  return {{"events", json::array()}};
}

int main() {
  Book book;
  for (string line; std::getline(std::cin, line);) {
    json request = json::parse(line), reply = handle(book, request);
    reply["seq"] = request["seq"];
    std::cout << reply << std::endl;  // endl flushes
  }
}

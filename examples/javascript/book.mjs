// A price-time order book. It stands for your engine, and knows nothing of Bookproof.
// Prices are BigInt millionths of a dollar, and a market order's limit is null.
import { EventEmitter } from "node:events";

// Emits "trade" {maker, taker, price, size}, "rested" {id, price} and "cancelled" {id}.
export class Book extends EventEmitter {
  #resting = new Map(); // in order of arrival

  submit({ id, symbol, isBuy, size, limit, timeInForce }) {
    const order = { id, symbol, isBuy, leaves: size, limit };
    const makers = this.#makersFor(order);
    const available = makers.reduce((sum, maker) => sum + maker.leaves, 0);
    if (timeInForce === "FOK" && available < order.leaves) {
      this.emit("cancelled", { id });
      return;
    }
    for (const maker of makers) {
      this.#trade(order, maker);
      if (order.leaves === 0) return;
    }
    if (limit === null || timeInForce === "IOC") {
      this.emit("cancelled", { id });
      return;
    }
    this.#resting.set(id, order);
    this.emit("rested", { id, price: limit });
  }

  cancel(id) {
    if (this.#resting.delete(id)) this.emit("cancelled", { id });
  }

  #trade(taker, maker) {
    const size = Math.min(taker.leaves, maker.leaves);
    taker.leaves -= size;
    maker.leaves -= size;
    if (maker.leaves === 0) this.#resting.delete(maker.id);
    this.emit("trade", { maker: maker.id, taker: taker.id, price: maker.limit, size });
  }

  // The orders that this one can trade with, best first. A stable sort keeps time order.
  #makersFor({ symbol, isBuy, limit }) {
    const sign = isBuy ? 1n : -1n;
    return [...this.#resting.values()]
      .filter((maker) => maker.symbol === symbol && maker.isBuy !== isBuy)
      .filter((maker) => limit === null || sign * maker.limit <= sign * limit)
      .sort((first, second) => Number(sign * (first.limit - second.limit)));
  }
}

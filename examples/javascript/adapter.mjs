// Connects book.mjs to Bookproof: on stdin and stdout or, given a port, on loopback TCP.
import { createServer } from "node:net";
import { createInterface } from "node:readline";
import { Book } from "./book.mjs";

const engine = { name: "example-javascript", version: "1.0" };
const HELLO = { protocol: 1, engine, rulebooks: ["core"], features: ["market", "ioc", "fok"] };

const joinDigits = (whole, fraction = "") => BigInt(whole + fraction.padEnd(6, "0"));
const toMillionths = (text) => joinDigits(...text.split("."));
const toText = (price) => `${price / 1000000n}.${String(price % 1000000n).padStart(6, "0")}`;

function newBook(report) {
  return new Book()
    .on("rested", ({ id, price }) => report({ event: "rest", id, price: toText(price) }))
    .on("cancelled", ({ id }) => report({ event: "cancel", id }))
    .on("trade", ({ taker, maker, price, size: qty }) => {
      for (const id of [taker, maker]) report({ event: "fill", id, price: toText(price), qty });
    });
}

function toOrder({ id, series, side, qty, price, tif = "day" }) {
  const [isBuy, limit] = [side === "buy", price == null ? null : toMillionths(price)];
  return { id, symbol: series, isBuy, size: qty, limit, timeInForce: tif.toUpperCase() };
}

function serve(input, output) {
  let book, events;
  function handle(request) {
    events = [];
    if (request.op === "hello") return HELLO;
    if (request.op === "reset") book = newBook((event) => events.push(event));
    else if (request.op === "order") book.submit(toOrder(request));
    else if (request.op === "cancel") book.cancel(request.id);
    else return { unsupported: request.op };
    return { events };
  }
  const lines = createInterface({ input }).on("error", (error) => console.error(error.message));
  lines.on("line", (line) => {
    const request = JSON.parse(line);
    output.write(JSON.stringify({ seq: request.seq, ...handle(request) }) + "\n");
  });
}

const port = process.argv[2];
const server = createServer({ noDelay: true }, (socket) => serve(socket, socket));
server.on("listening", () => console.log(`tcp://127.0.0.1:${server.address().port}`));
if (port === undefined) serve(process.stdin, process.stdout);
else server.listen(Number(port), "127.0.0.1");

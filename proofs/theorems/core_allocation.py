"""Pro-rata and customer priority, through the engine's own matching."""

from bookproof.proofs.conditions import all_of, implies
from bookproof.proofs.family import Claim, Family
from bookproof.proofs.induction import arguments
from bookproof.proofs.induction.scene import Scene
from bookproof.proofs.induction.step import Step, take
from bookproof.proofs.theorem import Given
from bookproof.reference_impl.copies import Rules
from bookproof.spec.clauses import core as rule

# Pro-rata multiplies one size by another and divides by a third, which solvers do not decide.
SIZES = ((1, 1, 1), (2, 3, 7), (10, 1, 4))


def an_order_hits_one_price(rules: Rules, given: Given) -> Step:
    allocation = given.choice("allocation", ("price-time", "pro-rata"))
    priority = given.flag("customer priority")
    scene = Scene(rules, given, "core", True, allocation=allocation, customer_priority=priority)
    price = scene.price("price")
    sizes = given.choice("sizes", SIZES) if allocation == "pro-rata" else (None,) * 3
    for index, size in enumerate(sizes):
        name = f"resting {index + 1}"
        capacity = given.choice(f"{name} capacity", ("C", "M")) if priority else "C"
        ticket = scene.display(scene.order(name, scene.contra, price, capacity=capacity), price)
        ticket.left = ticket.left if size is None else size
    return take(scene, scene.order("new", scene.side, price, tif="ioc"))


allocation = Family(
    "core_allocation",
    an_order_hits_one_price,
    bound="an order of any size meets 3 resting orders at one price; under pro-rata their sizes "
    f"are {' or '.join(map(str, SIZES))}",
)


@allocation.theorem(
    rule.QUANTITY, rule.PRO_RATA, claims=(*arguments.QUANTITY, "all that can trade does")
)
def core_every_allocation_shares_out_the_whole_trade(step: Step, claim: Claim) -> None:
    """Under price-time and pro-rata, with or without customer priority, no order gets more than
    it has left, and the shares add up to all that can trade."""
    arguments.quantity_is_conserved(step, claim)
    *resting, new = step.fates
    claim("all that can trade does", not (new.was_cancelled and any(f.after for f in resting)))


@allocation.theorem(rule.CUSTOMER_PRIORITY, claims=("every customer is filled",))
def core_customers_trade_first(step: Step, claim: Claim) -> None:
    """With customer priority, no other order at a price trades while a customer's has any left."""
    resting = step.fates[:-1]
    customers = [fate for fate in resting if fate.order.capacity == "C"]
    if customers and any(fate.events for fate in resting if fate.order.capacity != "C"):
        claim("every customer is filled", all(fate.after is None for fate in customers))


@allocation.theorem(rule.PRO_RATA, claims=("at most its share, rounded up", "exact when whole"))
def core_pro_rata_shares_are_in_proportion(step: Step, claim: Claim) -> None:
    """No order gets more than its proportion of a pro-rata trade, rounded up. Where all the
    proportions are whole, each gets exactly its own."""
    config = step.scene.market.config
    pool = [
        f for f in step.fates[:-1] if not (config.customer_priority and f.order.capacity == "C")
    ]
    if config.allocation != "pro-rata" or len(pool) < 2:
        return
    size, traded = sum(fate.available for fate in pool), sum(fate.filled for fate in pool)
    are_whole = all_of(traded * fate.available % size == 0 for fate in pool)
    for fate in pool:
        due = traded * fate.available
        claim("at most its share, rounded up", (fate.filled - 1) * size < due)
        claim("exact when whole", implies(are_whole, fate.filled * size == due))

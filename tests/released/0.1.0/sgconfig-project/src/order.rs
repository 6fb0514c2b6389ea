struct Order {
    table: u8,
    #[doc(hidden)]
    old_note: u8,
    guests: u8,
}

fn bill(order: &Order) -> u8 {
    let tip = round(order.guests);
    // arbo-ignore: fix-list
    let tax = round(order.table);
    println!("{}", round(tip));
    tip + tax
}

fn walk(steps: &[u8]) -> usize {
    trace("start");
    trace("again");
    steps.iter().filter(|step| **step > 1).count()
}

fn run(steps: &[u8]) -> usize {
    steps.iter().filter(|step| **step > 1).count()
}

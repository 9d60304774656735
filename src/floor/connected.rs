//! Which things hang together.

/// Numbers the sets of things that the pairs join, in the order of their first members.
pub fn components(count: usize, pairs: impl Iterator<Item = [usize; 2]>) -> (usize, Vec<u32>) {
    let mut earlier: Vec<usize> = (0..count).collect();
    for pair in pairs {
        let [one, other] = pair.map(|mut member| {
            while earlier[member] != member {
                earlier[member] = earlier[earlier[member]];
                member = earlier[member];
            }
            member
        });
        earlier[one.max(other)] = one.min(other);
    }
    let mut numbers = vec![0; count];
    let mut sets = 0;
    for member in 0..count {
        numbers[member] = if earlier[member] == member { sets } else { numbers[earlier[member]] };
        sets += u32::from(earlier[member] == member);
    }
    (sets as usize, numbers)
}

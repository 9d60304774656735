//! Damaged files are refused with a message, or run soundly. `PROPTEST_CASES` makes the search longer.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use throng::{Scenario, Simulation};

use crate::{CORRIDOR, PLAN, ROOM, ROOMS, STOREYS};

const NUMBERS: [&str; 16] =
    ["0", "-0.0", "-1", "1e-300", "1e-7", "0.011", "0.5", "1", "2", "7", "19.99", "900", "1e7", "1e300", "NaN", "inf"];
const SCRAPS: [&str; 20] = [
    "(", ")", "[", "]", "{", ",", ":", "\"", "\\", "/*", "//", "r#\"", "#![", "'", "é", "\u{feff}", "\0", "\n", "None",
    "",
];

fn config() -> ProptestConfig {
    ProptestConfig { rng_seed: RngSeed::Fixed(9), ..ProptestConfig::default() }
}

/// Words, numbers and single signs.
fn tokens(text: &str) -> Vec<String> {
    let chars: Vec<char> = text.chars().collect();
    let is_in_word = |c: &char| c.is_alphanumeric() || "._-".contains(*c);
    chars.chunk_by(|a, b| is_in_word(a) && is_in_word(b)).map(String::from_iter).collect()
}

fn assert_refused_or_sound(text: &str, until: f64) {
    let made = Scenario::parse(text).and_then(|scenario| {
        assert_eq!(Scenario::parse(&scenario.to_ron()).unwrap().to_ron(), scenario.to_ron());
        Simulation::new(&scenario)
    });
    match made {
        Err(error) => assert!(error.to_string().starts_with("scenario:"), "{error}"),
        Ok(mut run) => {
            // A legal file may ask for hours of work.
            while run.outcome().is_none() && run.time() < until && run.summary().steps < 150 {
                if run.summary().cells.iter().product::<usize>() > 30_000 {
                    break;
                }
                run.step();
            }
            let (summary, count) = (run.summary(), run.summary().people);
            assert!(
                (count.entered - count.inside - count.left).abs() < 0.01 + 1e-6 * count.entered,
                "{summary:?}\n{text}"
            );
            assert!(
                summary.peak_density.is_finite() && (0.0..=1.0).contains(&summary.mean_exposure),
                "{summary:?}\n{text}"
            );
        }
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn damaged_text(
        text in select(vec![PLAN, CORRIDOR, ROOM, ROOMS, STOREYS]),
        cuts in prop::collection::vec((any::<Index>(), 0..4_usize, select(&SCRAPS[..]), any::<Option<Index>>()), 1..4),
    ) {
        let mut tokens = tokens(text);
        for (at, length, scrap, copied) in cuts {
            let (at, new) = (at.index(tokens.len() - length), copied.map_or(scrap.into(), |from| from.get(&tokens).clone()));
            tokens.splice(at..at + length, [new]);
        }
        assert_refused_or_sound(&tokens.concat(), 1.0);
    }

    #[test]
    fn damaged_settings(value in prop::collection::vec(select([&SCRAPS[..], &NUMBERS].concat()), 0..5), key: Index) {
        let mut scenario = Scenario::parse(ROOM).unwrap();
        let key = key.get(&["name", "cell_size", "model", "model.stress", "layout", "layout.1.shape.center", "", "exits."]);
        if scenario.set(key, &value.concat()).is_ok() {
            assert_refused_or_sound(&scenario.to_ron(), 1.0);
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: config().cases / 3, ..config() })]

    #[test]
    fn extreme_numbers(
        text in select(vec![PLAN, PLAN, CORRIDOR, ROOM, ROOMS, STOREYS]),
        swaps in prop::collection::vec((any::<Index>(), select(&NUMBERS[..])), 1..3),
    ) {
        let mut tokens = tokens(text);
        let numbers: Vec<usize> = (0..tokens.len()).filter(|&at| tokens[at].parse::<f64>().is_ok()).collect();
        swaps.into_iter().for_each(|(at, number)| tokens[*at.get(&numbers)] = number.into());
        assert_refused_or_sound(&tokens.concat(), 12.5);
    }
}

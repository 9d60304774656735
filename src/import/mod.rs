//! Other people's floor plans, turned into a scenario.

//! What individuals do in a step, and what they reconsider twice a second.

use super::person::Activity;
use super::state::{Individuals, World};

/// Seconds between two reviews. It is less than people take to cross the reach within which they feel each other.
pub(super) const REVIEW: f64 = 0.5;

impl Individuals {
    /// To be called right after the density has walked, and before anything is taken from it.
    pub fn advance(&mut self, world: &mut World) {
        let time = world.setting.time();
        for index in 0..self.all.len() {
            let person = &self.all[index];
            match person.activity {
                Activity::Pausing { until, .. } if until <= time + 1e-9 => self.end_pause(world, index, until),
                Activity::Walking => self.walk(world, index),
                Activity::InCrowd { shadow } => self.drift(world, index, shadow),
                Activity::Queueing(ticket) if ticket.is_called && !ticket.is_there => self.walk(world, index),
                Activity::Pausing { .. } | Activity::Queueing(_) if !person.path.is_empty() => {
                    self.stroll(world, index)
                }
                _ => {}
            }
        }
        self.absorb_shadows(world);
        self.climb(world);
        self.step_out_of_lifts(world);
        self.serve(world);
        self.call_lifts(world);
        self.seated.iter().enumerate().for_each(|(stop, people)| world.service.reserve_seats(stop, *people));
    }

    pub fn is_review_due(&self, time: f64, have_looked: bool) -> bool {
        (have_looked || time >= self.reviewed_at + REVIEW - 1e-9) && (!self.is_empty() || self.has_shadows)
    }

    /// People look round, choose and join lines, move up in them, and enter or leave the crowd.
    /// They choose anew if they `have_looked` at the crowd, so that their choices go with the routes.
    pub fn review(&mut self, world: &mut World, have_looked: bool) {
        let time = world.setting.time();
        let elapsed = time - std::mem::replace(&mut self.reviewed_at, time);
        self.reviews += 1;
        self.dissolve_if_unwanted(world);
        self.skip_lounges(world);
        self.turn_away_the_late(world);
        self.look_round(world);
        if have_looked {
            self.choose_all(world);
        }
        self.join_lines(world);
        self.move_lines_up(world);
        self.enter_and_leave_crowds(world);
        self.tend_shadows(world, elapsed);
    }
}

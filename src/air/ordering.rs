//! An order of the nodes in which their equations are quick to solve: nested dissection, by straight cuts.

use super::mesh::Mesh;
use crate::scenario::Bounds;

/// So few nodes are not worth cutting.
const FEW: usize = 6;

struct Dissection<'a> {
    mesh: &'a Mesh,
    neighbours: Vec<Vec<usize>>,
    is_beyond: Vec<bool>,
    order: Vec<usize>,
}

pub fn nested_dissection(mesh: &Mesh) -> Vec<usize> {
    let count = mesh.nodes.len();
    let mut neighbours = vec![Vec::new(); count];
    for [one, other] in mesh.openings.iter().map(|opening| opening.nodes) {
        neighbours[one].push(other);
        neighbours[other].push(one);
    }
    let mut dissection = Dissection { mesh, neighbours, is_beyond: vec![false; count], order: Vec::new() };
    dissection.add((0..count).collect());
    dissection.order
}

impl Dissection<'_> {
    /// The two halves come first, and then the nodes that part them.
    fn add(&mut self, mut nodes: Vec<usize>) {
        if nodes.len() <= FEW {
            return self.order.append(&mut nodes);
        }
        let center = |node: &usize| self.mesh.nodes[*node].center;
        let size = Bounds::around(nodes.iter().map(center)).unwrap_or_default().size();
        let [axis, other] = if size.x > size.y { [0, 1] } else { [1, 0] };
        let half = nodes.len() / 2;
        nodes.select_nth_unstable_by(half, |a, b| {
            let [a, b] = [center(a), center(b)];
            a[axis].total_cmp(&b[axis]).then(a[other].total_cmp(&b[other]))
        });
        let beyond = nodes.split_off(half);
        beyond.iter().for_each(|node| self.is_beyond[*node] = true);
        let (mut cut, near): (Vec<usize>, Vec<usize>) =
            nodes.into_iter().partition(|node| self.neighbours[*node].iter().any(|next| self.is_beyond[*next]));
        beyond.iter().for_each(|node| self.is_beyond[*node] = false);
        self.add(near);
        self.add(beyond);
        self.order.append(&mut cut);
    }
}

//! Counts those who are close to a spreader, with no wall between.

use super::mesh::Mesh;

/// At a node: everyone, and the spreaders among them.
type Node = [f32; 2];
const EVERYONE: usize = 0;
const SPREADING: usize = 1;

impl Mesh {
    /// How many people who are no spreaders have one within `radius` metres.
    pub fn near_spreaders(&self, nodes: &[Node], radius: f64) -> f64 {
        let reach = radius / self.spacing;
        let others = |node: u32| nodes[node as usize][EVERYONE] - nodes[node as usize][SPREADING];
        let columns: Vec<&[u32]> =
            self.runs[1].iter().filter(|run| run.iter().any(|&node| others(node) > 1e-6)).map(Vec::as_slice).collect();
        let (pad, rows) = (reach as usize + 2, self.rows_with_spreaders(nodes, reach as usize + 2));
        let mut near: Vec<Vec<f32>> = columns.iter().map(|column| vec![0.0; column.len()]).collect();
        let (mut in_row, mut line) = (vec![0.0_f32; self.count], Vec::new());
        // The disc is a stack of rows of nodes, two of each width.
        for away in 0..=(reach + 0.499) as usize {
            let half_width = |part: u8| {
                (reach * reach - (away as f64 - 0.5 + (f64::from(part) + 0.5) / 16.0).powi(2)).max(0.0).sqrt()
            };
            let half = (0..16).map(half_width).sum::<f64>() / 16.0;
            for (first, before) in &rows {
                let up_to = |at: f64| {
                    let (whole, part) = (at as usize, at.fract());
                    before[whole..].iter().zip(&before[whole + 1..]).map(move |(low, high)| low + part * (high - low))
                };
                let (middle, length) = (pad as f64 + 0.5, before.len() - 2 * pad - 1);
                for ((sum, high), low) in
                    in_row[*first..][..length].iter_mut().zip(up_to(middle + half)).zip(up_to(middle - half))
                {
                    *sum = (high - low) as f32;
                }
            }
            for (column, near) in columns.iter().zip(&mut near).filter(|(column, _)| away < column.len()) {
                line.clear();
                line.extend(column.iter().map(|&node| in_row[node as usize]));
                near.iter_mut().zip(&line[away..]).for_each(|(near, more)| *near += more);
                if away > 0 {
                    near[away..].iter_mut().zip(&line).for_each(|(near, more)| *near += more);
                }
            }
        }
        let all = columns.iter().zip(&near).flat_map(|(column, near)| column.iter().zip(near));
        all.map(|(&node, near)| f64::from(near.clamp(0.0, 1.0) * others(node).max(0.0))).sum()
    }

    /// For each such run along a row: its first node, and the spreaders before each node, from `pad` before it to `pad`
    /// after it.
    fn rows_with_spreaders(&self, nodes: &[Node], pad: usize) -> Vec<(usize, Vec<f64>)> {
        let before_each = |run: &Vec<u32>| {
            let (mut before, mut sum) = (vec![0.0; run.len() + 2 * pad + 1], 0.0);
            for (before, &node) in before[pad + 1..].iter_mut().zip(run) {
                sum += f64::from(nodes[node as usize][SPREADING]);
                *before = sum;
            }
            before[pad + 1 + run.len()..].fill(sum);
            (sum > 1e-9).then_some((run[0] as usize, before))
        };
        self.runs[0].iter().filter_map(before_each).collect()
    }
}

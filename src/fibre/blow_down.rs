//! Contraction of the rational components that meet the rest of a fibre in at most two points.
//!
//! A chain of them becomes one node, whose thickness is the sum of the thicknesses along the chain. A tail becomes a
//! smooth point (Liu, *Algebraic Geometry and Arithmetic Curves*).

use std::collections::HashMap;

use super::{Fibre, Landing, Node, Place};

impl Fibre {
    /// The fibre after every possible contraction: that of the stable model, if the genus is above 1.
    #[must_use]
    pub fn blown_down(&self) -> Self {
        let (mut nodes, mut incidence) = (self.nodes.clone(), self.incidence());
        let mut merged_into: HashMap<Place, Place> = HashMap::new();
        let mut pending: Vec<usize> = (0..self.components).collect();
        while let Some(component) = pending.pop() {
            let (contracted, image) = match incidence[component][..] {
                _ if self.genera[component] > 0 => continue,
                [tail] => {
                    let neighbour = nodes[tail].beyond(component);
                    incidence[neighbour].retain(|&node| node != tail);
                    pending.push(neighbour);
                    (tail, Place::Component(neighbour))
                }
                [kept, dropped] if kept != dropped => {
                    let ends = [kept, dropped].map(|node| nodes[node].beyond(component));
                    nodes[kept] = Node { ends, thickness: nodes[kept].thickness + nodes[dropped].thickness };
                    incidence[ends[1]].iter_mut().filter(|node| **node == dropped).for_each(|node| *node = kept);
                    (dropped, Place::Node(kept))
                }
                _ => continue,
            };
            incidence[component].clear();
            merged_into.extend([(Place::Component(component), image), (Place::Node(contracted), image)]);
        }

        let survivors = |count: usize, place: fn(usize) -> Place| -> Vec<usize> {
            (0..count).filter(|&index| !merged_into.contains_key(&place(index))).collect()
        };
        let (components, kept) = (survivors(self.components, Place::Component), survivors(nodes.len(), Place::Node));
        let renumber = |survivors: &[usize], index: usize| survivors.partition_point(|&other| other < index);
        let follow = |landing: &Landing| {
            let path = std::iter::successors(Some(landing.place), |place| merged_into.get(place).copied());
            let place = match path.last().expect("a path has a start") {
                Place::Component(index) => Place::Component(renumber(&components, index)),
                Place::Node(index) => Place::Node(renumber(&kept, index)),
            };
            Landing { place, ..*landing }
        };
        let node = |&index: &usize| {
            let [a, b] = nodes[index].ends.map(|end| renumber(&components, end));
            Node { ends: [a.min(b), a.max(b)], ..nodes[index] }
        };
        Self {
            prime: self.prime,
            components: components.len(),
            genera: components.iter().map(|&index| self.genera[index]).collect(),
            nodes: kept.iter().map(node).collect(),
            weierstrass_points: self.weierstrass_points.iter().map(follow).collect(),
        }
    }
}

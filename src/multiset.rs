//! Lists compared without regard to order. Every slice here is ascending.

/// What `list` holds beyond `other`, counting repeats.
pub fn minus<T: Ord + Copy>(list: &[T], other: &[T]) -> Vec<T> {
    beyond(list, other).collect()
}

/// How many items the two have in common, counting repeats.
pub fn common<T: Ord + Copy>(list: &[T], other: &[T]) -> usize {
    list.len() - beyond(list, other).count()
}

/// Whether the two have at least `count` items in common. If one is too short, none is looked at.
pub fn shares<T: Ord + Copy>(list: &[T], other: &[T], count: usize) -> bool {
    list.len().min(other.len()) >= count && common(list, other) >= count
}

/// Whether `list` has all of `part`, counting repeats. A long list does not make it slow.
pub fn holds<T: Ord>(list: &[T], part: &[T]) -> bool {
    let from = |item: &T| &list[list.partition_point(|it| it < item)..];
    let mut repeats = part.chunk_by(PartialEq::eq);
    repeats.all(|repeat| from(&repeat[0]).starts_with(repeat))
}

/// How many items must be changed, added or removed to turn one list into the other.
pub fn distance<T: Ord + Copy>(list: &[T], other: &[T]) -> usize {
    list.len().max(other.len()) - common(list, other)
}

/// The list in the order of `like`, which need not be ascending. What `like` lacks takes the place
/// of what it has beyond the list.
pub fn arranged<T: Ord + Copy>(list: &[T], like: &[T]) -> Vec<T> {
    if like.is_sorted() {
        return list.to_vec();
    }
    let ascending = sorted(like.iter().copied());
    let (mut gone, mut new) = (minus(&ascending, list), minus(list, &ascending).into_iter());
    let mut arranged = Vec::with_capacity(list.len());
    let kept = like
        .iter()
        .filter_map(|item| match gone.binary_search(item) {
            Ok(at) => {
                gone.remove(at);
                new.next()
            }
            Err(_) => Some(*item),
        });
    arranged.extend(kept);
    arranged.extend(new);
    arranged
}

pub fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut list: Vec<T> = items.into_iter().collect();
    list.sort_unstable();
    list
}

fn beyond<'a, T: Ord + Copy>(list: &'a [T], mut other: &'a [T]) -> impl Iterator<Item = T> + 'a {
    list.iter().copied().filter(move |item| {
        while let [next, rest @ ..] = other
            && next <= item
        {
            other = rest;
            if next == item {
                return false;
            }
        }
        true
    })
}

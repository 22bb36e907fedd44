//! Lists compared without regard to order. Every slice here is ascending.

/// What `list` holds beyond `other`, counting repeats.
pub fn minus<T: Ord + Copy>(list: &[T], other: &[T]) -> Vec<T> {
    beyond(list, other).collect()
}

/// How many items the two have in common, counting repeats.
pub fn common<T: Ord + Copy>(list: &[T], other: &[T]) -> usize {
    let (short, long) = match list.len() < other.len() {
        true => (list, other),
        false => (other, list),
    };
    short.len() - beyond(short, long).count()
}

/// Whether `list` has all of `part`, counting repeats.
pub fn holds<T: Ord + Copy>(list: &[T], part: &[T]) -> bool {
    beyond(part, list).next().is_none()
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

/// It searches `other`, so that a short list is compared quickly with a long one.
fn beyond<'a, T: Ord + Copy>(list: &'a [T], mut other: &'a [T]) -> impl Iterator<Item = T> + 'a {
    list.iter().copied().filter(move |item| {
        let at = other.partition_point(|next| next < item);
        let is_there = other.get(at) == Some(item);
        other = &other[at + usize::from(is_there)..];
        !is_there
    })
}

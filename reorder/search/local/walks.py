"""Find the best place for a run of steps in a topological order, by one walk along the order.

A run that goes earlier must take its ancestors along, and one that goes later its descendants. These are the
*moving* steps, and those that they pass are the *staying* ones. The walk keeps up to date what the move would
save if it ended at the step just met, and so prices every place on its way.

Passing a staying step changes the cost by a simple formula, unless it shares a premise with a moving step and
the move changes which of the two uses that premise last. This is a *handover*. Each moving step marks the
*stops*: the positions of further moving steps, and of possible handovers. Most steps lie between stops, and
are priced by a short loop that reads no edges. Annealing spends most of its time in `pull` and `push`, which
is why each is one long function.
"""

from typing import final

from librt.vecs import vec
from mypy_extensions import i64

from mmtrace.reorder.search.local.layout import NOWHERE, Layout
from mmtrace.runtime.indexing import UNSIGNED


@final
class Walker:
    """Prices moves in a layout, and changes nothing there.

    A place is offered only if it saves more than `saving`. A walk sets that to what its best place saves,
    and `work` to what the walk counts as. Each adjacent edge is worth `bonus`.

    Each walk has a `stamp`, far above that of the last, so that nothing has to be cleared between walks.
    `marks[p]` is the stamp if position p may see a handover, and one more if its step moves. A *held* step is
    a shared premise of a moving step: `held[v]` is the stamp, plus the number of moving steps met by then.
    """

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.bonus: i64 = 0
        self.saving: i64 = 0
        self.work: i64 = 0
        self.stamp: i64 = 0
        self.marks = vec[i64]([0] * layout.size)
        self.held = vec[i64]([0] * layout.size)

    def moves(self, position: i64) -> bool:
        """Whether the last walk moves the step at a position that it reached."""
        return self.marks[position] > self.stamp

    def pull(self, first: i64, last: i64, start: i64, nearest: i64, farthest: i64) -> i64:
        """The best earlier position for the run at first to last, not before `start`; or NOWHERE.

        The run must pass at least `nearest` staying steps, and at most `farthest`.
        """
        layout, marks, stamp = self.layout, self.marks, self._start_walk(first, last)
        steps, positions, rises, linked = layout.steps, layout.positions, layout.rises, layout.linked
        premises, retired, extra_work = layout.premises, layout.retired, layout.extra_work
        bonus, best = self.bonus, self.saving
        # So far `length` steps move, and `freed` is how much less is live after them than before.
        length = freed = saving = work = i64(0)
        # The heads are the earliest steps so far that move and that stay.
        target = moving_head = i64(NOWHERE)
        follower = staying_head = steps[last + 1] if last + 1 < layout.size else i64(NOWHERE)
        position = last
        while position >= start and position > last - length - farthest:
            position &= UNSIGNED
            step, mark = steps[position] & UNSIGNED, marks[position]
            if mark > stamp:  # a moving step
                for premise in premises[step]:
                    marks[positions[premise & UNSIGNED] & UNSIGNED] = stamp + 1
                if retired[position]:
                    self._hold(step, position, length)
                # Adjacency changes only where a step of the other kind stood between two of one kind.
                if bonus and (not length or moving_head != steps[position + 1]):
                    saving += bonus * (layout.uses(moving_head, step) - linked[position + 1])
                moving_head = step
                freed -= rises[position]
                length += 1
                position -= 1
                continue
            if mark == stamp:
                price, waiting = self._take_from_moving(step)
                freed -= price
                saving -= waiting
            if bonus and staying_head != steps[position + 1]:
                saving += bonus * (layout.uses(staying_head, step) - linked[position + 1])
            limit = max(start - 1, last - length - farthest)
            while True:  # the staying steps up to the next stop
                saving += rises[position & UNSIGNED] * length + freed
                if saving + bonus > best:
                    # Ending here gives the step before this place a new neighbour.
                    total = saving - bonus * linked[position]
                    if bonus and position and total + bonus > best:
                        work += extra_work[moving_head]
                        total += bonus * layout.uses(moving_head, steps[position - 1])
                    if total > best and last - position + 1 - length >= nearest:
                        best, target = total, position
                position -= 1
                if position == limit or marks[position & UNSIGNED] >= stamp:
                    break
            staying_head = steps[position + 1]
        extra = layout.extra_before[last + 1] - layout.extra_before[position + 1]
        if bonus:
            # Adjacency counts as a second reading of the premises of each step that has ceased to be a head.
            work += extra + extra_work[follower] - extra_work[moving_head] - extra_work[staying_head]
        self.saving, self.work = best, work + extra + last - position
        return target

    def push(self, first: i64, last: i64, end: i64, nearest: i64, farthest: i64) -> i64:
        """The mirror image of `pull`: the best later position before `end`, or NOWHERE."""
        layout, marks, held, stamp = self.layout, self.marks, self.held, self._start_walk(first, last)
        steps, positions, rises, linked = layout.steps, layout.positions, layout.rises, layout.linked
        users, shared, last_use = layout.users, layout.shared, layout.last_use
        bonus, best = self.bonus, self.saving
        length = freed = saving = work = i64(0)
        target = moving_tail = i64(NOWHERE)
        staying_tail = steps[first - 1] if first else i64(NOWHERE)
        position = first
        while position < end and position < first + length + farthest:
            position &= UNSIGNED
            step, mark = steps[position] & UNSIGNED, marks[position]
            if mark > stamp:  # a moving step
                for user in users[step]:
                    marks[positions[user & UNSIGNED] & UNSIGNED] = stamp + 1
                if bonus and (not length or moving_tail != steps[position - 1]):
                    saving += bonus * (layout.uses(step, moving_tail) - linked[position])
                moving_tail = step
                freed -= rises[position]
                length += 1
                for premise in shared[step]:
                    premise &= UNSIGNED
                    held[premise] = stamp + length
                    end_of_life = last_use[premise] & UNSIGNED
                    marks[end_of_life] = max(marks[end_of_life], stamp)
                position += 1
                continue
            if mark == stamp:
                price, waiting = self._give_to_moving(step, position)
                freed += price
                # The loop below takes `freed` off, but at this step it must not yet include `price`.
                saving -= waiting - price
            if bonus and staying_tail != steps[position - 1]:
                saving += bonus * (layout.uses(step, staying_tail) - linked[position])
            limit = min(end, first + length + farthest)
            while True:  # the staying steps up to the next stop
                saving -= rises[position & UNSIGNED] * length + freed
                if saving + bonus > best:
                    total = saving - bonus * linked[position + 1]
                    if bonus and position + 1 < layout.size and total + bonus > best:
                        work += layout.extra_work[steps[position + 1]]
                        total += bonus * layout.uses(steps[position + 1], moving_tail)
                    if total > best and position - first + 1 - length >= nearest:
                        best, target = total, position
                position += 1
                if position == limit or marks[position & UNSIGNED] >= stamp:
                    break
            staying_tail = steps[position - 1]
        extra = layout.extra_before[position] - layout.extra_before[first]
        self.saving, self.work = best, work + (2 * extra if bonus else extra) + position - first
        return target

    def branch_start(self, last: i64, start: i64) -> i64:
        """Where the unbroken run of ancestors just before the step at `last` begins, from `start` on."""
        layout, marks, stamp = self.layout, self.marks, self._start_walk(last, last)
        first = last
        while True:
            for premise in layout.premises[layout.steps[first]]:
                marks[layout.positions[premise]] = stamp
            if first == start or marks[first - 1] != stamp:
                return first
            first -= 1

    def _start_walk(self, first: i64, last: i64) -> i64:
        """Take a new stamp, and mark the run as moving."""
        marks = self.marks
        self.stamp += self.layout.size + 2
        for position in range(first, last + 1):
            marks[position] = self.stamp + 1
        return self.stamp

    def _hold(self, step: i64, position: i64, length: i64) -> None:
        """A step that goes earlier is the last user of shared premises. Any other user may take them over."""
        layout, marks, stamp = self.layout, self.marks, self.stamp
        for premise in layout.shared[step]:
            if layout.last_use[premise] == position:
                self.held[premise] = stamp + length
                for user in layout.users[premise]:
                    at = layout.positions[user & UNSIGNED] & UNSIGNED
                    marks[at] = max(marks[at], stamp)

    def _take_from_moving(self, step: i64) -> tuple[i64, i64]:
        """The handover of `pull`: a staying step becomes the last user of the held steps among its premises.

        Returns their price, and the cost of keeping them live until all moving steps are made.
        """
        layout = self.layout
        price = waiting = i64(0)
        for premise in layout.shared[step]:
            wait = self.held[premise] - self.stamp
            if wait >= 0:
                self.held[premise] = 0
                price += layout.prices.of[premise]
                waiting += layout.prices.of[premise] * wait
        return price, waiting

    def _give_to_moving(self, step: i64, position: i64) -> tuple[i64, i64]:
        """The handover of `push`: a staying step ceases to be the last user of held steps.

        Returns their price, and the cost of keeping them live until their new last users are made.
        """
        layout = self.layout
        price = waiting = i64(0)
        for premise in layout.shared[step]:
            wait = self.held[premise] - self.stamp
            if wait >= 0 and layout.last_use[premise] == position:
                price += layout.prices.of[premise]
                waiting += layout.prices.of[premise] * wait
        return price, waiting

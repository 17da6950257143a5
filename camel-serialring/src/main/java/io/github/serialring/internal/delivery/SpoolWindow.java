package io.github.serialring.internal.delivery;

import io.github.serialring.internal.port.Deadline;
import io.github.serialring.internal.port.Received;
import io.github.serialring.internal.spool.Position;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * The exchanges that have been read from the spool and are not acknowledged yet. They finish in any order but are
 * acknowledged in order, and after a failure nothing new starts until every failed one has succeeded.
 */
final class SpoolWindow {
    private static final int FIRST_BACK_OFF_MILLIS = 100;
    private static final int LONGEST_BACK_OFF_MILLIS = 5000;

    private enum State {
        RUNNING,
        SUCCEEDED,
        FAILED
    }

    /** One exchange, over all its attempts. */
    final class Slot {
        final List<Received> messages;
        private final Position end;
        private volatile State state = State.RUNNING;

        private Slot(List<Received> messages, Position end) {
            this.messages = messages;
            this.end = end;
        }

        /** The only call that may come from another thread than the dispatcher's. */
        void finish(boolean succeeded) {
            if (!succeeded) {
                failed.incrementAndGet();
            }
            state = succeeded ? State.SUCCEEDED : State.FAILED;
            running.decrementAndGet();
        }
    }

    private final int capacity;
    private final Deque<Slot> slots = new ArrayDeque<>();
    private final AtomicInteger running = new AtomicInteger();
    private final AtomicInteger failed = new AtomicInteger();
    private @Nullable Deadline retryAt;
    private volatile long oldestTimestamp;
    private int backOffMillis;
    /** How many more failed exchanges may be repeated without a back-off, because the oldest has just succeeded. */
    private int quickRetries;

    SpoolWindow(int capacity) {
        this.capacity = capacity;
    }

    int running() {
        return running.get();
    }

    /** When the oldest message here was read; 0 if there is none. */
    long oldestTimestamp() {
        return oldestTimestamp;
    }

    boolean failing() {
        return failed.get() > 0;
    }

    boolean hasRoom() {
        return slots.size() < capacity && !failing();
    }

    Slot add(List<Received> messages, Position end) {
        Slot slot = new Slot(messages, end);
        slots.add(slot);
        noteOldest();
        running.incrementAndGet();
        quickRetries = 0;
        return slot;
    }

    /** Removes the oldest exchanges that have succeeded, and returns where they end. */
    @Nullable
    Position removeSucceeded() {
        Position end = null;
        while (!slots.isEmpty() && slots.getFirst().state == State.SUCCEEDED) {
            end = slots.removeFirst().end;
            noteOldest();
        }
        if (end != null && backOffMillis > 0) {
            backOffMillis = 0;
            quickRetries = failed.get();
        }
        return end;
    }

    /** A failed exchange whose turn has come, now marked as running. The oldest goes alone, to try the way. */
    @Nullable
    Slot nextRetry() {
        if (!failing()) {
            return null;
        }
        if (quickRetries > 0) {
            return nextQuickRetry();
        }
        if (running() > 0 || slots.getFirst().state != State.FAILED) {
            return null;
        }
        if (retryAt == null) {
            backOffMillis = Math.min(Math.max(FIRST_BACK_OFF_MILLIS, backOffMillis * 2), LONGEST_BACK_OFF_MILLIS);
            retryAt = Deadline.inMillis(backOffMillis);
        }
        if (!retryAt.passed()) {
            return null;
        }
        retryAt = null;
        return restart(slots.getFirst());
    }

    long nanosUntilRetry() {
        return retryAt == null ? Long.MAX_VALUE : retryAt.nanosLeft();
    }

    private @Nullable Slot nextQuickRetry() {
        if (failed.get() > quickRetries) {
            // One has failed again, so the rest must not overtake it.
            quickRetries = 0;
            return nextRetry();
        }
        for (Slot slot : slots) {
            if (slot.state == State.FAILED) {
                quickRetries--;
                return restart(slot);
            }
        }
        return null;
    }

    private void noteOldest() {
        oldestTimestamp = slots.isEmpty() ? 0 : slots.getFirst().messages.get(0).timestamp();
    }

    private Slot restart(Slot slot) {
        slot.state = State.RUNNING;
        failed.decrementAndGet();
        running.incrementAndGet();
        return slot;
    }
}

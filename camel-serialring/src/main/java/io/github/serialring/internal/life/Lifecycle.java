package io.github.serialring.internal.life;

import io.github.serialring.internal.concurrent.Deadline;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Owns one consumer's {@link State}. Any thread may report an event, which never waits, so route code can too. Only
 * {@link #start} and {@link #stop} take time, and their callers take turns.
 */
public final class Lifecycle {
    /** Camel asks what is pending once a second, so a short drain is waited for in the question. */
    private static final int QUICK_DRAIN_MILLIS = 300;

    private final Pipeline.Opener opener;
    private volatile State state = State.STOPPED;
    private volatile int starts;
    private volatile @Nullable Pipeline pipeline;
    private volatile Deadline quickDrain = Deadline.inMillis(0);

    public Lifecycle(Pipeline.Opener opener) {
        this.opener = opener;
    }

    public State state() {
        return state;
    }

    /** Returns the state that the event leaves. */
    public synchronized State on(Event event) {
        State next = event.after(state);
        Pipeline current = pipeline;
        if (next != state) {
            state = next;
            quickDrain = Deadline.inMillis(QUICK_DRAIN_MILLIS);
            if (current != null) {
                current.stateChanged();
            }
        }
        return next;
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // starts take turns
    public void start() throws IOException {
        if (state != State.STOPPED) {
            return;
        }
        int start = ++starts;
        on(Event.START);
        try {
            // A thread that was stuck in its route at a stop must not come back to life with the next start.
            Pipeline opened = opener.open(() -> {
                State now = state;
                return start == starts ? now : State.STOPPED;
            });
            pipeline = opened;
            opened.stateChanged();
            opened.start();
        } catch (IOException | RuntimeException | Error e) {
            stop(Deadline.inMillis(0));
            throw e;
        }
    }

    /** Delivers until the deadline, and is stopped afterwards whatever happens. */
    public void stop(Deadline deadline) {
        if (on(Event.STOP) != State.STOPPING) {
            return;
        }
        try {
            awaitDrained(deadline);
        } finally {
            on(Event.CLOSE);
            Pipeline stopped = pipeline;
            pipeline = null;
            if (stopped != null) {
                stopped.close(deadline);
            }
        }
    }

    /** Returns early if the stop is called off or the thread is interrupted. A route cannot wait for itself. */
    public void awaitDrained(Deadline deadline) {
        if (!isOwnThread()) {
            deadline.await(() -> !state.isDraining() || pendingNow() == 0);
        }
    }

    public int pending() {
        if (state == State.WINDING_DOWN || state == State.DRAINING) {
            quickDrain.await(() -> pendingNow() == 0);
        }
        return pendingNow();
    }

    public boolean isOwnThread() {
        Pipeline current = pipeline;
        return current != null && current.isOwnThread();
    }

    private int pendingNow() {
        Pipeline current = pipeline;
        return current == null ? 0 : current.pending();
    }
}

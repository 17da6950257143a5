package io.github.serialring.internal.concurrent;

import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Wakes one sleeping thread. A signal is remembered, and costs a system call only if the thread really sleeps. */
public final class Signal {
    /** Spares the kernel a timer, whose setting and cancelling show in the cost of each message. */
    public static final long UNTIL_RAISED = Long.MAX_VALUE;

    private static final Object RAISED = new Object();

    /** Null, {@link #RAISED} or the sleeping thread. */
    private final AtomicReference<@Nullable Object> state = new AtomicReference<>();

    public void raise() {
        if (state.getAndSet(RAISED) instanceof Thread sleeper) {
            LockSupport.unpark(sleeper);
        }
    }

    /**
     * Sleeps unless the signal has been raised since the last call. It may return early, so check your condition again.
     * Returns whether it cleared an interrupt, which route code may leave behind and which would make a loop spin.
     */
    public boolean await(long nanos) {
        if (state.compareAndSet(null, Thread.currentThread())) {
            if (nanos == UNTIL_RAISED) {
                LockSupport.park(this);
            } else {
                LockSupport.parkNanos(this, nanos);
            }
        }
        state.set(null);
        return Thread.interrupted();
    }
}

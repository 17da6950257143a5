package io.github.serialring.internal.port;

import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Wakes one sleeping thread. A ring is remembered, and costs a system call only if the thread really sleeps. */
public final class Doorbell {
    private static final Object RUNG = new Object();

    /** Null, {@link #RUNG} or the sleeping thread. */
    private final AtomicReference<@Nullable Object> state = new AtomicReference<>();

    public void ring() {
        if (state.getAndSet(RUNG) instanceof Thread sleeper) {
            LockSupport.unpark(sleeper);
        }
    }

    /** Sleeps unless the bell has rung since the last call. It may return early, so check your condition again. */
    public void await(long nanos) {
        if (state.compareAndSet(null, Thread.currentThread())) {
            // Our threads are stopped by flags. An interrupt left behind by route code would turn this into a spin.
            Thread.interrupted();
            LockSupport.parkNanos(this, nanos);
        }
        state.set(null);
    }
}

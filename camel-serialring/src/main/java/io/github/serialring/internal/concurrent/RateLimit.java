package io.github.serialring.internal.concurrent;

import java.util.concurrent.TimeUnit;

/** Lets one thread's recurring warning through once a minute. */
public final class RateLimit {
    private static final long INTERVAL_NANOS = TimeUnit.MINUTES.toNanos(1);

    private boolean used;
    private long lastNanos;

    public boolean allows() {
        long now = System.nanoTime();
        if (used && now - lastNanos < INTERVAL_NANOS) {
            return false;
        }
        used = true;
        lastNanos = now;
        return true;
    }

    /** Like {@link #allows}, but a warning that throws does not count. */
    public void run(Runnable warning) {
        if (allows()) {
            used = false;
            warning.run();
            used = true;
        }
    }
}

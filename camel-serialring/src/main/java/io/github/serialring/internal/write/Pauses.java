package io.github.serialring.internal.write;

import io.github.serialring.framing.internal.Dialect;
import io.github.serialring.internal.concurrent.Deadline;
import io.github.serialring.internal.link.LineSettings;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Holds the writer thread back until the line is quiet enough for its next write. */
final class Pauses {
    /** No device stops for this long between the first bytes of a message and the next. */
    private static final long IDLE_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

    private static final int IDLE_CHARACTERS = 4;
    private static final long LONGEST_SLEEP_NANOS = TimeUnit.MILLISECONDS.toNanos(10);

    private final Hearing hearing;
    private final LineControl line;
    private final Dialect dialect;
    private final long latencyNanos;

    Pauses(Hearing hearing, LineControl line, Dialect dialect, int latencyMillis) {
        this.hearing = hearing;
        this.line = line;
        this.dialect = dialect;
        latencyNanos = TimeUnit.MILLISECONDS.toNanos(latencyMillis);
    }

    /** The gap that a producer has chosen, or else the framing's. */
    long gapNanos(@Nullable Duration chosen) {
        LineSettings now = line.settings();
        return chosen == null ? dialect.gapNanos(now.baudRate(), now.nanosPerByte()) : chosen.toNanos();
    }

    long idleNanos() {
        return Math.max(IDLE_NANOS, line.nanosOnTheWire(IDLE_CHARACTERS) + latencyNanos);
    }

    /** Returns once nothing has been sent or received for {@code gapNanos}, or {@code pointless} holds. */
    void awaitSilence(long gapNanos, BooleanSupplier pointless) {
        while (gapNanos > 0 && !pointless.getAsBoolean()) {
            long left = line.silentFrom(hearing.lastReadNanos()) + gapNanos - System.nanoTime();
            if (left <= 0) {
                return;
            }
            LockSupport.parkNanos(Math.min(left, LONGEST_SLEEP_NANOS));
        }
    }

    /** Waits until what may be a leftover has either grown into a message or been followed by a pause. */
    void awaitLeftover(BooleanSupplier pointless) {
        new Deadline(System.nanoTime() + 2 * idleNanos())
                .await(() -> !hearing.mayHoldLeftover() || isIdle() || pointless.getAsBoolean());
    }

    boolean isIdle() {
        return System.nanoTime() - hearing.lastReadNanos() >= idleNanos();
    }
}

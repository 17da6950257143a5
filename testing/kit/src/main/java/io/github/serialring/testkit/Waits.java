package io.github.serialring.testkit;

import java.time.Duration;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;

/** Waiting on conditions: checked often, and with patience for a busy machine. */
public final class Waits {
    /** Only a failing test waits this long. A JVM that shares two cores with several others needs much of it to start. */
    public static final Duration PATIENCE = Duration.ofSeconds(90);

    private Waits() {}

    public static ConditionFactory eventually() {
        return Awaitility.await()
                .atMost(PATIENCE)
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(3))
                .pollInSameThread()
                .dontCatchUncaughtExceptions();
    }

    /** For showing that something does not happen. */
    public static ConditionFactory steadilyFor(long millis) {
        return eventually().during(Duration.ofMillis(millis));
    }
}

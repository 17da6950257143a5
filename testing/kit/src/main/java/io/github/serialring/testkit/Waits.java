package io.github.serialring.testkit;

import java.time.Duration;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;

/** Waiting on conditions: checked often, and with patience for a busy machine. */
public final class Waits {
    private Waits() {}

    public static ConditionFactory eventually() {
        return Awaitility.await()
                .atMost(Duration.ofSeconds(30))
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

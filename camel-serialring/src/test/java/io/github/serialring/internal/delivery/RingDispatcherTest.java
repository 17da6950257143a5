package io.github.serialring.internal.delivery;

import static io.github.serialring.testkit.Waits.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import io.github.serialring.Logs;
import io.github.serialring.internal.buffer.Numbering;
import io.github.serialring.internal.concurrent.Deadline;
import io.github.serialring.internal.counters.Fate;
import io.github.serialring.internal.life.State;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class RingDispatcherTest {
    private final Deliveries route = new Deliveries();

    @AfterEach
    void stop() {
        route.close();
    }

    @Test
    void eachMessageGetsOneAttemptWithAtMostMaxInFlightUnfinished() throws Exception {
        route.open("maxInFlight=2").put("a", "bb", "ccc");

        assertThat(route.ready()).containsExactly("a", "bb");
        assertThat(route.dispatcher.gauges())
                .containsOnly(entry("inFlight", 2L), entry("ringBlocks", 200L), entry("ringUsedBlocks", 1L));
        assertThat(route.dispatcher.pending()).isEqualTo(3);
        route.fail(1);
        route.succeed(1, 0);

        assertThat(route.ready()).containsExactly("ccc");
        assertThat(route.dispatcher.pending()).isEqualTo(1);
        assertThat(route.started).extracting(Delivery::isFinished).containsExactly(true, true, false);
        assertThat(route.counters.snapshot())
                .contains(entry("deliveredBytes", 1L), entry("failedBytes", 2L), entry("failedMessages", 1L));
    }

    @Test
    void aShortBatchWaitsForItsTimeoutUnlessTheConsumerPauses() throws Exception {
        route.open("batchSize=2&batchTimeout=3600000&maxInFlight=9").put("a", "b", "c");

        assertThat(route.ready()).containsExactly("ab");
        assertThat(route.dispatcher.nanosToSleep()).isBetween(TimeUnit.MINUTES.toNanos(50), TimeUnit.HOURS.toNanos(1));
        route.enter(State.SUSPENDED);

        assertThat(route.ready()).containsExactly("c");
        assertThat(route.dispatcher.nanosToSleep()).isEqualTo(Long.MAX_VALUE);
    }

    @Test
    void aShortBatchGoesAtItsTimeout() throws Exception {
        route.open("batchSize=5&batchTimeout=20").put("a", "b");

        assertThat(route.awaitNext()).isEqualTo("ab");
    }

    @Test
    void aDrainIsPendingUntilTheReaderHasLetGo() throws Exception {
        route.open("batchSize=1");
        assertThat(route.dispatcher.pending()).isZero();
        route.enter(State.DRAINING);
        assertThat(route.dispatcher.pending()).isOne();

        route.input.close();

        assertThat(route.dispatcher.pending()).isZero();
    }

    @Test
    void aStopCountsTheBatchBeingGatheredAndTheRing() throws Exception {
        route.open("batchSize=5&batchTimeout=3600000").put("a", "b");
        assertThat(route.ready()).isEmpty();
        route.put("cc");

        route.close();

        assertThat(route.counters.snapshot()).contains(entry("abandonedMessages", 3L), entry("abandonedBytes", 4L));
        assertThat(route.dispatcher.dispatchOneBy(Deadline.inMillis(0))).isFalse();
        assertThat(route.dispatcher.ring().numbering()).isEqualTo(new Numbering(3, 0));
    }

    @Test
    void theThreadOutlivesAnErrorPassesOnProblemsAndEndsWithTheStop() throws Exception {
        route.threaded = true;
        route.failure = new OutOfMemoryError();
        route.open("batchSize=1").put("a", "b");
        route.dispatcher.report(new IOException());

        eventually().until(() -> route.started.size() == 2 && route.problems.size() == 1);
        assertThat(route.counters.messages(Fate.FAILED)).isOne();
        assertThat(route.dispatcher.isCurrentThread()).isFalse();
        route.close();

        eventually().untilAsserted(() -> assertThat(route.threads).noneMatch(Thread::isAlive));
    }

    @Test
    void anExchangeThatNeverEndsIsLogged() throws Exception {
        Logs logs = new Logs();
        route.open("batchSize=1").put("a");
        route.ready();
        route.dispatcher.watchUnfinished(0);
        route.dispatcher.watchUnfinished(TimeUnit.SECONDS.toNanos(29));
        assertThat(logs.lines("WARN", "test: an exchange")).isEmpty();

        route.dispatcher.watchUnfinished(TimeUnit.SECONDS.toNanos(31));

        assertThat(logs.lines("WARN", "test: an exchange")).hasSize(1);
    }

    @Test
    void aRingThatHasOnlyJustFilledIsNoStall() throws Exception {
        route.open("batchSize=1").put("a".repeat(201).split(""));

        assertThat(route.dispatcher.ring().fullForNanos()).isPositive();
        assertThat(route.dispatcher.stall(0)).contains("its ring has been full");
        assertThat(route.dispatcher.stall(3600)).isNull();
    }
}

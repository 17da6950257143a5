package io.github.serialring;

import static io.github.serialring.testkit.Waits.steadilyFor;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.serialring.Rig.Got;
import io.github.serialring.testkit.Nmea;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OverflowTest extends DeviceTest {
    private static final int SENTENCE_SIZE = 74;

    private final CountDownLatch stall = new CountDownLatch(1);

    @Test
    void theDefaultRingHoldsAllThatAStallOf700MillisecondsAt921600BaudBrings() throws Exception {
        int sentences = 921_600 / 10 * 7 / 10 / SENTENCE_SIZE + 1;
        rig.start(port + "?baudRate=921600", exchange -> stall.await());

        device.send(sentences(1, sentences));

        rig.awaitCounter("readBytes", (long) sentences * SENTENCE_SIZE);
        assertThat(rig.counter("ringWaits")).isZero();
        stall.countDown();
        rig.await(sentences);
        assertThat(String.join("", rig.bodies())).isEqualTo(sentences(1, sentences));
    }

    @ParameterizedTest
    @ValueSource(strings = {"drop-newest", "drop-oldest"})
    void onlyWholeMessagesGoAndHeadersAndCountersAgree(String overflow) throws Exception {
        rig.start(port + "?blockCount=20&blockSize=32&overflow=" + overflow, exchange -> stall.await());
        device.send(sentences(1, 1));
        rig.awaitCounter("inFlight", 1);
        device.send(sentences(2, 300));
        rig.awaitCounter("overflowMessages", 293);
        stall.countDown();
        rig.awaitSettled(300 * SENTENCE_SIZE);
        device.send(sentences(301, 301));

        List<Got> received = rig.awaitSettled(301 * SENTENCE_SIZE);

        assertThat(received)
                .extracting(Got::sequence)
                .isEqualTo(
                        overflow.equals("drop-newest")
                                ? List.of(1L, 2L, 3L, 4L, 5L, 6L, 7L, 301L)
                                : List.of(1L, 295L, 296L, 297L, 298L, 299L, 300L, 301L));
        long previous = 0;
        for (Got got : received) {
            long gap = got.sequence() - previous - 1;
            assertThat(got.body()).isEqualTo(Nmea.numbered(got.sequence()));
            assertThat(got.header("LostBefore")).isEqualTo(gap == 0 ? null : gap);
            previous = got.sequence();
        }
        assertThat(rig.counter("overflowBytes")).isEqualTo(293 * SENTENCE_SIZE);
        assertThat(logs.lines("WARN", port)).hasSize(1);
    }

    @Test
    void waitingForRoomLosesNothingAndIsNoSilence() throws Exception {
        rig.readingAtMost(50).start(port + "?blockCount=4&idleTimeout=200", exchange -> stall.await());
        device.send(sentences(1, 40));
        rig.awaitCounter("inFlight", 1);
        rig.awaitCounter("ringUsedBlocks", 4);
        steadilyFor(500).until(() -> rig.counter("ringUsedBlocks") == 4);

        stall.countDown();

        assertThat(rig.awaitSettled(40 * SENTENCE_SIZE))
                .hasSize(40)
                .allMatch(got -> got.body().equals(Nmea.numbered(got.sequence())));
        assertThat(rig.counter("ringWaits")).isPositive();
        assertThat(logs.lines("WARN", port)).singleElement().asString().contains("the ring is full");
    }

    @Test
    void aTinyRingKeepsMovingThroughThousandsOfFills() throws Exception {
        rig.start(port + "?blockCount=3&blockSize=64&idleTimeout=0");
        CompletableFuture.runAsync(() -> device.send(sentences(1, 5000))).get();
        rig.await(5000);
        assertThat(String.join("", rig.bodies())).isEqualTo(sentences(1, 5000));
    }

    @Test
    void aLossJustBeforeARestartOfTheRouteIsInTheNextMessagesHeader() throws Exception {
        rig.start(port + "?blockCount=3&overflow=drop-newest", exchange -> stall.await());
        device.send(sentences(1, 1));
        rig.awaitCounter("inFlight", 1);
        device.send(sentences(2, 10));
        rig.awaitCounter("overflowMessages", 6);
        stall.countDown();
        rig.awaitSettled(10 * SENTENCE_SIZE);

        rig.context.getRouteController().stopRoute("port");
        rig.context.getRouteController().startRoute("port");
        device.send(sentences(11, 11));

        assertThat(rig.await(5).get(4).header("LostBefore")).isEqualTo(6L);
    }

    private static String sentences(int first, int last) {
        return LongStream.rangeClosed(first, last).mapToObj(Nmea::numbered).collect(Collectors.joining());
    }
}

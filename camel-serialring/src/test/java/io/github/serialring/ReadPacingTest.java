package io.github.serialring;

import static io.github.serialring.testkit.Waits.eventually;
import static io.github.serialring.testkit.Waits.steadilyFor;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.serialring.internal.link.ForwardingLink;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** When the reader asks its port for bytes. */
class ReadPacingTest extends WritingTest {
    private final List<Long> readsAt = new CopyOnWriteArrayList<>();

    @BeforeEach
    void noteReads() {
        rig.decorateLinks(link -> new ForwardingLink(link) {
            @Override
            public int read(byte[] buffer, int waitMillis) throws IOException {
                int count = super.read(buffer, waitMillis);
                if (count > 0) {
                    readsAt.add(System.nanoTime());
                }
                return count;
            }
        });
    }

    @Test
    void readDelayKeepsReadsApartAndItsWaitIsNoSilence() throws Exception {
        rig.start(port + "?framing=line&readDelay=200ms&silenceTimeout=60s");

        for (String piece : List.of("a", "b", "c", "d\n")) {
            int before = readsAt.size();
            device.send(piece);
            eventually().until(() -> readsAt.size() > before);
        }

        assertThat(rig.await(1)).extracting(Rig.Got::body).containsExactly("abcd");
        // Waits end on the ticks of one clock, so the first may be short.
        assertThat(Duration.ofNanos(readsAt.get(3) - readsAt.get(0))).isGreaterThanOrEqualTo(Duration.ofMillis(400));
    }

    @Test
    void whatWaitedInTheDriverIsNoReplyAndNoReplyWaits() throws Exception {
        writeTo("sync=true&requestTimeout=60s&writeTimeout=60s");
        rig.start(port + "?framing=line&readDelay=1s");

        // With a delay before or after each, these would take longer than a test may.
        for (int i = 0; i < 150; i++) {
            assertThat(replyIn(ask("?", "answer\n"))).isEqualTo("answer");
        }
        device.send("first\n");
        rig.await(1);
        device.send("stale\n");
        eventually().until(() -> device.unread() > 0 || rig.bodies().size() == 2);

        assertThat(replyIn(ask("?", "answer\n"))).isEqualTo("answer");
        assertThat(rig.await(2)).extracting(Rig.Got::body).containsExactly("first", "stale");
    }

    @Test
    void bytesThatWaitedInTheDriverStillKeepAWriteAway() throws Exception {
        writeTo("requestGap=300&writeTimeout=60s");
        rig.start(port + "?framing=line&readDelay=1s");
        device.send("first\n");
        rig.await(1);
        steadilyFor(300).until(() -> readsAt.size() == 1);

        long sent = System.nanoTime();
        device.send("second\n");
        eventually().until(() -> device.unread() > 0 || readsAt.size() == 2);
        send("!");
        device.receive(1);

        assertThat(Duration.ofNanos(System.nanoTime() - sent)).isGreaterThanOrEqualTo(Duration.ofMillis(300));
    }

    @Test
    void bytesThatWaitedInTheDriverAreNotTakenForTheStartOfAnEcho() throws Exception {
        writeTo("suppressEcho=true&writeTimeout=60s");
        // At this rate the echo has 4 s to come.
        rig.start(port + "?framing=line&readDelay=1s&baudRate=50");
        device.send("first\n");
        rig.await(1);
        device.send("second\n");
        eventually().until(() -> device.unread() > 0 || rig.bodies().size() == 2);

        send("SET POINT 12345\n");
        device.send(device.receiveText(16).replace("POINT", "PO#NT"));

        assertThat(rig.awaitSettled(29)).extracting(Rig.Got::body).containsExactly("first", "second");
    }

    @Test
    void anUnplugDuringAShortWaitIsNoticed() throws Exception {
        rig.start(port + "?framing=idle&idleTimeout=99");
        device.send("a");
        eventually().until(() -> !readsAt.isEmpty());

        device.unplug(port);

        rig.awaitCounter("disconnects", 1);
        rig.awaitSettled(1);
    }
}

package io.github.serialring;

import static io.github.serialring.testkit.Nmea.numbered;
import static io.github.serialring.testkit.Waits.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.serialring.Rig.Got;
import io.github.serialring.internal.link.DriverCounts;
import io.github.serialring.internal.link.ForwardingLink;
import java.io.IOException;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * What follows from a driver's errors. Neither a pseudo-terminal nor an emulated chip makes parity errors, framing errors
 * or chip overruns, so here they are added to the link. The guest's tests have real breaks and buffer overruns.
 */
class LineErrorsTest extends DeviceTest {
    private final AtomicReference<String> error = new AtomicReference<>("");
    private final AtomicInteger emptyReadsInARow = new AtomicInteger();

    @BeforeEach
    void addErrors() {
        rig.decorateLinks(link -> new ForwardingLink(link) {
            @Override
            public int read(byte[] buffer, int waitMillis) throws IOException {
                // Few bytes at a time, as a UART hands them over.
                byte[] few = new byte[16];
                int count = super.read(few, waitMillis);
                System.arraycopy(few, 0, buffer, 0, count);
                emptyReadsInARow.updateAndGet(before -> count == 0 ? before + 1 : 0);
                return count;
            }

            @Override
            public boolean count(DriverCounts counts) {
                String kind = error.getAndSet("");
                counts.parityErrors = kind.equals("parityErrors") ? 1 : 0;
                counts.framingErrors = kind.equals("framingErrors") ? 1 : 0;
                counts.chipOverruns = kind.equals("chipOverruns") ? 1 : 0;
                return true;
            }
        });
    }

    @ParameterizedTest
    @CsvSource({"parityErrors, Check parity", "framingErrors, Check baudRate", "chipOverruns, use flowControl"})
    void anErrorIsCountedAndExplainedAndItsMessageIsNotPassedOff(String kind, String advice) throws Exception {
        rig.start(port + "?framing=line&idleTimeout=0&invalid=emit");

        sendAround(kind, "10.0\n12", "5\n");
        sendAfterAPause("13.0\n14.0\n");

        assertThat(rig.await(4))
                .extracting(got -> got.body() + " " + got.header("Status"))
                .startsWith("10.0 unchecked", "125 partial")
                .endsWith("14.0 unchecked");
        assertThat(rig.counter(kind)).isEqualTo(1);
        eventually()
                .untilAsserted(() -> assertThat(logs.lines("WARN", port))
                        .anyMatch(line -> line.contains(kind + " is 1") && line.contains(advice)));
    }

    @Test
    void aChecksumClearsAMessage() throws Exception {
        rig.start(port + "?framing=gnss");
        sendAround("parityErrors", numbered(1), numbered(2));
        assertThat(rig.await(2)).extracting(Got::body).containsExactly(numbered(1), numbered(2));
    }

    @Test
    void rawPiecesAreAllDelivered() throws Exception {
        rig.start(port + "?framing=raw");
        sendAround("parityErrors", "ab", "d");
        rig.awaitSettled(3);
        assertThat(String.join("", rig.bodies())).isEqualTo("abd");
    }

    @Test
    void messagesThatAreOnlyCountedOffAreInDoubtUntilAPause() throws Exception {
        rig.start(port + "?framing=fixed&length=4");

        sendAround("parityErrors", "aaaabb", "b" + "cdef".repeat(50));
        sendAfterAPause("yyyyzzzz");

        eventually().until(() -> rig.bodies().contains("zzzz"));
        assertThat(rig.bodies()).isSubsetOf("aaaa", "yyyy", "zzzz");
    }

    @Test
    void aDamagedEchoIsReportedAndIsNoReply() throws Exception {
        // At this rate the echo has 14 s to come.
        rig.start(port + "?framing=line&idleTimeout=0&baudRate=50");
        Future<String> reply = rig.context
                .createProducerTemplate()
                .asyncRequestBody(
                        "serialring:" + port + "?sync=true&suppressEcho=true&requestTimeout=90s",
                        "READ " + "0".repeat(60) + "\n",
                        String.class);

        device.send(device.receiveText(66).replace("00\n", "?0\n") + "42\n");

        assertThat(reply.get()).isEqualTo("42");
        assertThat(rig.counter("damagedEchoes")).isEqualTo(1);
        eventually()
                .untilAsserted(() ->
                        assertThat(logs.lines("WARN", port)).anyMatch(line -> line.contains("the echo of a write")));
    }

    private void sendAround(String kind, String before, String after) {
        device.send(before);
        rig.awaitCounter("readBytes", before.length());
        awaitPause();
        error.set(kind);
        device.send(after);
        rig.awaitCounter("readBytes", before.length() + after.length());
    }

    private void sendAfterAPause(String text) {
        awaitPause();
        device.send(text);
    }

    private void awaitPause() {
        eventually().until(() -> emptyReadsInARow.get() >= 3);
    }
}

package io.github.serialring;

import static io.github.serialring.SerialRingConstants.SEND_BREAK;
import static io.github.serialring.SerialRingConstants.SET_BAUD_RATE;
import static io.github.serialring.SerialRingConstants.SET_DTR;
import static io.github.serialring.SerialRingConstants.SET_RTS;
import static io.github.serialring.testkit.Waits.eventually;
import static io.github.serialring.testkit.Waits.steadilyFor;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import io.github.serialring.testkit.Extras;
import io.github.serialring.testkit.Jvm;
import io.github.serialring.testkit.Loopback;
import io.github.serialring.testkit.Wire;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** RFC 2217 against a second server, whose port sends back whatever it is sent. */
class PyserialServerTest {
    private final Rig rig = new Rig();
    private Jvm server;
    private String address;

    @TempDir
    Path folder;

    @AfterEach
    void stop() {
        rig.close();
        if (server != null) {
            server.close();
        }
    }

    @Test
    void everyByteSurvivesAndTheControlsArriveInTurn() throws Exception {
        String everyByte = IntStream.range(0, 256).mapToObj(Character::toString).collect(Collectors.joining()) + "\r\0";
        connect("binary");

        write(everyByte, Map.of(SEND_BREAK, 5, SET_BAUD_RATE, 300));

        rig.awaitSettled(everyByte.length());
        assertThat(String.join("", rig.bodies())).isEqualTo(everyByte);
        assertThat(server.output()).containsSubsequence("baud 115200", "break True", "break False", "data", "baud 300");
    }

    @Test
    void theGaugesShowTheServersModemLines() throws Exception {
        connect("binary");
        eventually()
                .untilAsserted(() -> assertThat(rig.endpoint().getCounters())
                        .contains(entry("cts", 1L), entry("dsr", 1L), entry("dcd", 1L), entry("ri", 0L)));

        write("", Map.of(SET_DTR, false, SET_RTS, true));

        rig.awaitCounter("dsr", 0);
        assertThat(rig.counter("cts")).isEqualTo(1);
    }

    @Test
    void aWriteWaitsWhileTheServerAsksForAPauseThoughTheRouteIsSuspended() throws Exception {
        connect("binary");
        write("pause", Map.of());
        rig.awaitSettled(5);
        rig.context.getRouteController().suspendRoute("port");

        CompletableFuture<Void> held = CompletableFuture.runAsync(() -> write("!", Map.of()));
        steadilyFor(300).until(() -> !held.isDone() && !server.output().contains("data 21"));
        server.process().outputWriter().append("resume\n").flush();

        held.get();
        server.awaitOutput("data 21");
    }

    @Test
    void aServerThatRefusesBinaryModeGetsAndGivesPaddedCarriageReturns() throws Exception {
        connect("text");

        write("a\rb\r\n\r\0", Map.of());

        rig.awaitSettled(7);
        assertThat(String.join("", rig.bodies())).isEqualTo("a\rb\r\n\r\0");
        assertThat(server.output()).contains("data 610d00620d0a0d0000");
    }

    private void connect(String mode) throws Exception {
        String port = String.valueOf(Loopback.freePort());
        server = new Jvm(
                Extras.python("serial", "src/test/resources/pyserial-server.py", port, mode), folder.resolve("output"));
        server.awaitOutput("listening");
        address = "rfc2217://" + Loopback.HOST + ":" + port;
        rig.start(address + "?framing=raw&baudRate=115200");
        rig.awaitState("open");
    }

    private void write(String body, Map<String, Object> headers) {
        rig.context
                .createProducerTemplate()
                .sendBodyAndHeaders("serialring:" + address + "?writeTimeout=90s", Wire.bytes(body), headers);
    }
}

package io.github.serialring;

import static io.github.serialring.testkit.Waits.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.serialring.testkit.Loopback;
import io.github.serialring.testkit.Ser2net;
import io.github.serialring.testkit.Waits;
import io.github.serialring.testkit.Wire;
import java.io.IOException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RemotePortTest extends DeviceTest {
    private static final String EVERY_BYTE =
            IntStream.range(0, 256).mapToObj(Character::toString).collect(Collectors.joining())
                    + "\u00ff\u00ff\r\0\r\n";

    private final int tcpPort = Loopback.freePort();

    RemotePortTest() throws IOException {}

    @ParameterizedTest
    @ValueSource(strings = {"tcp", "rfc2217"})
    void everyByteSurvivesBothWaysAndARestartedServerIsFoundAgain(String scheme) throws Exception {
        for (int round = 1; round <= 2; round++) {
            try (Ser2net server = serve(scheme)) {
                if (round == 1) {
                    rig.start(address(scheme) + "?framing=raw&reconnectMaxDelay=100");
                }
                rig.awaitState("open");
                rig.context.createProducerTemplate().sendBody("serialring:" + address(scheme), Wire.bytes(EVERY_BYTE));
                assertThat(device.receiveText(EVERY_BYTE.length())).isEqualTo(EVERY_BYTE);
                device.send(EVERY_BYTE);
                rig.awaitSettled((long) round * EVERY_BYTE.length());
            }
            rig.awaitState("down");
        }
        assertThat(String.join("", rig.bodies())).isEqualTo(EVERY_BYTE.repeat(2));
    }

    @Test
    void lineSettingsArriveAndAFrozenServerIsNoticedThoughAQuietOneIsKept() throws Exception {
        try (Ser2net server = serve("rfc2217")) {
            rig.start(address("rfc2217") + "?baudRate=57600&stopBits=2&flowControl=rts-cts&framing=line");
            rig.awaitState("open");
            int twoStopBitsAndRtsCts = 0x80000040;
            assertThat(device.baudRate()).isEqualTo(57600);
            assertThat(device.controlFlags() & twoStopBitsAndRtsCts).isEqualTo(twoStopBitsAndRtsCts);
            Waits.steadilyFor(5500).until(() -> rig.counter("disconnects") == 0);

            server.signal("STOP");
            eventually().until(() -> rig.endpoint().getPortDetail().contains("has not answered"));
            server.signal("CONT");

            rig.awaitState("open");
        }
    }

    @Test
    void aLongWriteThatTheDeviceIsSlowToTakeDoesNotCostTheConnection() throws Exception {
        String body = "0123456789".repeat(3200);
        try (Ser2net server = serve("rfc2217")) {
            rig.start(address("rfc2217"));
            rig.awaitState("open");

            rig.context.createProducerTemplate().sendBody("serialring:" + address("rfc2217"), body);
            Waits.steadilyFor(5500).until(() -> rig.counter("connects") == 1);

            assertThat(device.receiveText(body.length())).isEqualTo(body);
            assertThat(rig.counter("disconnects")).isZero();
        }
    }

    @Test
    void aFrozenRawServerIsNoticedByTheSilenceTimeout() throws Exception {
        try (Ser2net server = serve("tcp")) {
            rig.start(address("tcp") + "?silenceTimeout=500");
            server.signal("STOP");
            eventually().until(() -> rig.counter("disconnects") > 0);
        }
    }

    @Test
    void aRawServerNamedAsRfc2217IsExplained() throws Exception {
        try (Ser2net server = serve("tcp")) {
            rig.start(address("rfc2217"));
            eventually()
                    .untilAsserted(
                            () -> assertThat(rig.endpoint().getPortDetail()).contains("for a raw server use tcp://"));
        }
    }

    private Ser2net serve(String scheme) throws IOException {
        return new Ser2net(folder, scheme.equals("tcp") ? "tcp" : "telnet(rfc2217),tcp", tcpPort, device);
    }

    private String address(String scheme) {
        return scheme + "://" + Loopback.HOST + ":" + tcpPort;
    }
}

package io.github.serialring;

import static io.github.serialring.testkit.Waits.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.serialring.testkit.Nmea;
import io.github.serialring.testkit.Wire;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** "Connected, but nothing arrives." */
class WrongSettingsTest extends DeviceTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            framing=gnss                        | 80f81e1b9800e6fe           | the baud rate is probably wrong   | 80 f8 1e 1b
            framing=delimiter&delimiter=\\r\\n  | 31322e35206b670d           | the line ending \\r,              | 31 32 2e 35
            framing=line                        | 31322e353b                 | no line ending                    | 31 32 2e 35
            framing=gnss                        | 2447504747412c2a30300d0a   | failed their checksum             | 24 47 50 47
            """)
    void oneWarningShowsASampleAndTheLikelyCause(String options, String traffic, String cause, String sample)
            throws Exception {
        rig.start(port + "?maxMessageSize=200&" + options);
        String stream = Wire.hex(traffic).repeat(5000);

        device.send(stream);

        rig.awaitCounter("readBytes", stream.length());
        assertThat(logs.lines("WARN", port))
                .singleElement()
                .asString()
                .contains(cause, "Sample: " + sample)
                .matches("[ -~]*");
    }

    @Test
    void autoBaudFindsTheRateAndFollowsTheDeviceToAnother() throws Exception {
        Random random = new Random(1);
        AtomicInteger deviceRate = new AtomicInteger(57600);
        rig.start(port + "?baudRate=auto&framing=gnss");
        for (int rate : new int[] {57600, 4800}) {
            deviceRate.set(rate);
            eventually().until(() -> {
                byte[] rubbish = new byte[400];
                random.nextBytes(rubbish);
                device.offer(
                        device.baudRate() == deviceRate.get()
                                ? Wire.bytes(Nmea.numbered(rate).repeat(5))
                                : rubbish);
                return rig.endpoint().getPortDetail().equals("open at " + rate + " 8N1");
            });
            eventually().until(() -> rig.bodies().contains(Nmea.numbered(rate)));
        }
        assertThat(rig.counter("connects")).isEqualTo(1);
        assertThat(logs.lines("WARN", port)).anyMatch(line -> line.contains("no longer verify"));
    }
}

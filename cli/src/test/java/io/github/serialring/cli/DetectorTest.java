package io.github.serialring.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.serialring.testkit.Extras;
import io.github.serialring.testkit.Nmea;
import io.github.serialring.testkit.Wire;
import java.nio.file.Files;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class DetectorTest {
    @Test
    void everyCaptureGetsItsOwnFraming() throws Exception {
        List<String> rows = Files.readAllLines(Extras.capture("expected.tsv"));
        assertThat(rows.subList(1, rows.size())).isNotEmpty().allSatisfy(row -> {
            String[] cells = row.split("\t");
            assertThat(options(Wire.text(Extras.captureBytes(cells[0])))).isEqualTo(cells[1]);
        });
        assertThat(options(Wire.text(Extras.captureBytes("kern-scale.bin")))).isEqualTo("framing=line");
        assertThat(options(Wire.text(Extras.captureBytes("victron-bmv702.bin"))))
                .startsWith("framing=delimiter&delimiter=hex:436865636b73756d09");
    }

    @Test
    void eachKindOfTrafficIsNamed() {
        assertThat(options(Nmea.numbered(1).repeat(2))).isEqualTo("framing=gnss");
        assertThat(options(Wire.dsmr("1-0:1.8.1(1*kWh)\r\n"))).isEqualTo("framing=dsmr");
        assertThat(options(Wire.modbus(Wire.hex("01030200ff")).repeat(3))).isEqualTo("framing=modbus-rtu");
        assertThat(options((Wire.withXmodemCrc("data") + "\u00c0").repeat(3)))
                .isEqualTo("framing=slip&checksum=crc16-xmodem&byteOrder=big");
        assertThat(options("\2 12.500 kg\3".repeat(3))).isEqualTo("framing=delimiter&start=hex:02&delimiter=hex:03");
        assertThat(options("#1 12.5#2 13.5".repeat(3))).isEqualTo("framing=marker");
        assertThat(options("12.5 kg\r".repeat(3))).isEqualTo("framing=line");
    }

    @Test
    void aParityBitInTheTopBitIsRecognised() {
        String even = "12.5 kg\r\n"
                .repeat(5)
                .chars()
                .mapToObj(c -> Character.toString(c | (Integer.bitCount(c) % 2) << 7))
                .collect(Collectors.joining());
        assertThat(options(even)).isEqualTo("dataBits=7&parity=even&framing=line");
    }

    @Test
    void noiseAndEmptinessAreNotGivenAName() {
        Random random = new Random(1);
        for (int size : new int[] {0, 5, 50, 500, 5000, 50_000}) {
            byte[] noise = new byte[size];
            assertThat(Detector.detect(noise)).isEmpty();
            random.nextBytes(noise);
            assertThat(Detector.detect(noise)).isEmpty();
        }
    }

    private static String options(String sample) {
        return Detector.detect(Wire.bytes(sample)).map(Guess::options).orElse("unsure");
    }
}

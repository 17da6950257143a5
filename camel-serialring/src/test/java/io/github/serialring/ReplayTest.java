package io.github.serialring;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.serialring.Rig.Got;
import io.github.serialring.testkit.Nmea;
import io.github.serialring.testkit.Wire;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReplayTest {
    private final Rig rig = new Rig();

    @TempDir
    Path folder;

    @AfterEach
    void stop() {
        rig.close();
    }

    @ParameterizedTest
    @CsvSource({"UTF-8,false", "UTF-8,true", "UTF-16LE,true", "UTF-16BE,true"})
    void howeverACaptureWasSavedItGivesTheSameMessages(String charset, boolean byteOrderMark) throws Exception {
        List<String> lines = List.of(
                Nmea.numbered(1).strip(),
                Wire.oemAscii('#', "TIMEA,1;2").strip(),
                Nmea.numbered(2).strip());
        for (String lineEnd : List.of("\r\n", "\n", "\r")) {
            for (String last : List.of(lineEnd, "")) {
                String text = (byteOrderMark ? "\uFEFF" : "") + String.join(lineEnd, lines) + last;
                Path file = Files.write(folder.resolve("capture.txt"), text.getBytes(Charset.forName(charset)));
                for (String framing : List.of("marker", "line", "gnss")) {
                    try (Rig replay =
                            new Rig().start("replay:" + file + "?replaySpeed=0&strip=true&framing=" + framing)) {
                        assertThat(replay.awaitReplay())
                                .extracting(Got::body)
                                .as(framing)
                                .isEqualTo(lines);
                    }
                }
            }
        }
    }

    @Test
    void textOutsideAsciiComesOutOfUtf16AsUtf8() throws Exception {
        String line = "t=20\u00b0C \ud83d\udce1 " + "ok".repeat(3000);
        Path file = Files.write(folder.resolve("a b+c.txt"), ("\uFEFF" + line).getBytes("UTF-16LE"));
        assertThat(rig.start("replay:" + file + "?replaySpeed=0")
                        .awaitReplay()
                        .get(0)
                        .body())
                .isEqualTo(Wire.text(line.getBytes(UTF_8)));
    }

    @Test
    void binaryThatOnlyBeginsLikeUtf16IsLeftAlone() throws Exception {
        String binary = Wire.hex("fffe") + Wire.ubx(1, 7, "\u0081\u00f2".repeat(40));
        Path file = Files.write(folder.resolve("capture.bin"), Wire.bytes(binary));
        assertThat(rig.start("replay:" + file + "?replaySpeed=0&framing=idle")
                        .awaitReplay()
                        .get(0)
                        .body())
                .isEqualTo(binary);
    }

    @Test
    void aReplayIsNoFasterThanItsLine() throws Exception {
        Path file = Files.writeString(
                folder.resolve("capture.txt"), Nmea.numbered(1).repeat(13));
        long began = System.currentTimeMillis();
        List<Got> all =
                rig.start("replay:" + file + "?baudRate=9600&replaySpeed=2").awaitReplay();
        assertThat((Long) all.get(12).header("Timestamp") - began).isGreaterThanOrEqualTo(12 * 74 * 1000 / 960 / 2 - 1);
    }

    @Test
    void aLoopNeverJoinsTheEndToTheBeginning() throws Exception {
        Path file = Files.writeString(folder.resolve("capture.txt"), "a\nb");
        List<Got> all =
                rig.start("replay:" + file + "?replayLoop=true&framing=line").await(6);
        assertThat(all).extracting(got -> got.sequence() + got.body()).startsWith("1a", "2b", "3a", "4b", "5a", "6b");
    }

    @Test
    void aResourceOfTheApplicationCanBeReplayed() throws Exception {
        assertThat(rig.start("replay:classpath:junit-platform.properties?framing=line&replaySpeed=0")
                        .awaitReplay())
                .extracting(Got::body)
                .contains("jqwik.database=");
    }

    @Test
    void aMissingCaptureFailsTheStart() {
        assertThatThrownBy(() -> rig.start("replay:" + folder.resolve("none.bin")))
                .hasStackTraceContaining("there is no capture file at " + folder.resolve("none.bin"));
    }
}

package io.github.serialring.framing.internal;

import static io.github.serialring.testkit.Wire.hex;
import static io.github.serialring.testkit.Wire.little;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.serialring.framing.Framer;
import io.github.serialring.framing.Status;
import io.github.serialring.framing.internal.Recorder.Frame;
import io.github.serialring.internal.tool.Toolbox;
import io.github.serialring.testkit.Wire;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Each string given to {@link #run} is a burst, followed by a silence. */
class GeneralFramingsTest {
    @Test
    void aDelimiterIsFoundBehindItsOwnPrefix() {
        assertThat(run("framing=delimiter&delimiter=AAB", "AAABxyAAB").validBodies())
                .containsExactly("A", "xy");
    }

    @Test
    void aTrailerMayLookLikeTheDelimiter() {
        assertThat(run("framing=delimiter&delimiter=;&trailerLength=1&strip=false", "a;;b;x")
                        .validBodies())
                .containsExactly("a;;", "b;x");
    }

    @Test
    void aChecksumIsTheTrailerOrElseComesBeforeTheDelimiter() {
        String xor = "framing=delimiter&checksum=xor8";
        assertThat(statuses(run(xor + "&delimiter=;", "ab\3;ab\4;"))).containsExactly(Status.OK, Status.BAD_CHECKSUM);
        assertThat(run(xor + "&delimiter=;&trailerLength=1", "ab;8ab;9").validBodies())
                .containsExactly("ab");
    }

    @Test
    void aDelimiterInTheDataEndsAMessageOnlyWhereTheChecksumHolds() {
        List<String> readings = IntStream.range(0, 1000)
                .mapToObj(value -> little(value * 171, 2) + hex("ab") + little(value, 2))
                .map(data -> hex("aac0") + Wire.withXmodemCrc(data) + hex("ab"))
                .toList();
        String options =
                "framing=delimiter&start=hex:aac0&delimiter=hex:ab&checksum=crc16-xmodem&checksumFrom=2&strip=false";
        assertThat(run(options, String.join("", readings)).validBodies()).isEqualTo(readings);
    }

    @Test
    void aDamagedMessageNeverPassesTogetherWithTheNextNorHoldsItBack() {
        String good = "\2" + "12.5" + Messages.xor("12.5") + "\3";
        for (char wrong = ' '; wrong < 256; wrong++) {
            Framer framer = Toolbox.framer(
                    "framing=delimiter&start=hex:02&delimiter=hex:03&checksum=xor8&checksumFrom=1&strip=false");
            // Its right checksum would be 01, which with the delimiter and the next start cancels out.
            Recorder found = new Recorder().feed(framer, "\2" + wrong + (char) (wrong ^ 1) + "\0\3", good);
            assertThat(statuses(found)).containsExactly(Status.BAD_CHECKSUM, Status.OK);
        }
    }

    @Test
    void twoMessagesWithTheSameFaultDoNotPassTogether() {
        String damaged = "\2" + "12.5" + Messages.xor("12.5") + "\3";
        assertThat(statuses(run(
                        "framing=delimiter&start=hex:02&delimiter=hex:03&trailerLength=1&checksum=xor8",
                        (damaged + "x").repeat(2))))
                .containsExactly(Status.BAD_CHECKSUM, Status.BAD_CHECKSUM);
    }

    @Test
    void aLostTailByteDoesNotCostTheNextMessage() {
        String frame = hex("aac0 280028001234 96 ab");
        assertThat(run("device=sds011", frame.substring(0, 9) + frame).validBodies())
                .containsExactly(frame);
    }

    @Test
    void aChecksumInHexMayHaveEitherCaseAndOrder() {
        String options = "framing=delimiter&delimiter=;&checksum=crc16-xmodem&checksumHex=true";
        assertThat(statuses(run(options, "12345678931C3;12345678931c3;12345678931G3;")))
                .containsExactly(Status.OK, Status.OK, Status.BAD_CHECKSUM);
        assertThat(statuses(run(options + "&byteOrder=little", "123456789C331;")))
                .containsExactly(Status.OK);
    }

    @Test
    void whatLiesOutsideStartAndDelimiterIsUnframed() {
        Recorder found = run("framing=delimiter&start=hex:02&delimiter=hex:03", "..\2one\3\2cu\2two\3");
        assertThat(found.validBodies()).containsExactly("one", "two");
        assertThat(statuses(found))
                .containsExactly(Status.UNFRAMED, Status.UNCHECKED, Status.PARTIAL, Status.UNCHECKED);
    }

    @Test
    void fixedFramesRealignAtSilenceAtStartOrByChecksum() {
        assertThat(run("framing=fixed&length=3", "c", "abcabc").validBodies()).containsExactly("abc", "abc");
        assertThat(run("framing=fixed&length=3&start=a", "bcabcxabc").validBodies())
                .containsExactly("abc", "abc");
        String frame = Wire.modbus("data");
        assertThat(run("framing=fixed&length=6&checksum=crc16-modbus", "xx" + frame)
                        .validBodies())
                .containsExactly(frame);
    }

    @Test
    void silenceRealignsFramesThatPassAnXorChecksumWhenShifted() {
        assertThat(run("framing=fixed&length=4&checksum=xor8", hex("0154"), hex("55000257"), hex("55000356"))
                        .validBodies())
                .containsExactly(hex("55000257"), hex("55000356"));
    }

    @Test
    void aLengthFieldIsReadAtItsOffsetInItsOrderAndAdjusted() {
        String options = "framing=length&lengthOffset=1&lengthSize=2&lengthAdjust=-3";
        assertThat(run(options, "T\0\5abT\0\3").validBodies()).containsExactly("T\0\5ab", "T\0\3");
        assertThat(run(options + "&byteOrder=little", "T\4\0a").validBodies()).containsExactly("T\4\0a");
    }

    @Test
    void aCorruptLengthDoesNotCostTheMessagesBehindIt() {
        String options = "framing=length&start=~&lengthOffset=1&lengthSize=4";
        String good = "~\0\0\0\2ok";
        assertThat(run(options, "~" + hex("ffffffff") + good + "~\0\0\1\0" + good)
                        .validBodies())
                .containsExactly(good, good);
    }

    @Test
    void idleEndsAMessageAtEachSilence() {
        String frame = Wire.withXmodemCrc("data");
        assertThat(statuses(run("framing=idle&checksum=crc16-xmodem", frame, "x", frame + "x")))
                .containsExactly(Status.OK, Status.BAD_CHECKSUM, Status.BAD_CHECKSUM);
    }

    @Test
    void rawKeepsTheReads() {
        assertThat(run("framing=raw", "abc").validBodies()).containsExactly("ab", "c");
    }

    @Test
    void slipIsDecodedAndABadEscapeIsNotPassedAsWhole() {
        Recorder found = run("framing=slip", hex("c0 01dbdc02dbdd c0 01db05 c0"));
        assertThat(found.validBodies()).containsExactly(hex("01c002db"));
        assertThat(statuses(found)).endsWith(Status.PARTIAL);
    }

    @Test
    void cobsIsDecodedAndACutGroupIsNotPassedAsWhole() {
        String full = "x".repeat(254);
        Recorder found = run("framing=cobs", hex("010100 0311220233 00 ff") + full + hex("0279 00 051100"));
        assertThat(found.validBodies()).containsExactly("\0", hex("11220033"), full + "y");
        assertThat(statuses(found)).endsWith(Status.PARTIAL);
    }

    private static Recorder run(String options, String... bursts) {
        return Recorder.run(options, List.of(bursts), () -> 2);
    }

    private static List<Status> statuses(Recorder found) {
        return found.frames.stream().map(Frame::status).toList();
    }
}

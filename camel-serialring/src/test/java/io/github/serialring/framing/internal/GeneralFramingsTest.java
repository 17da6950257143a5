package io.github.serialring.framing.internal;

import static io.github.serialring.testkit.Wire.bytes;
import static io.github.serialring.testkit.Wire.hex;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.serialring.framing.Status;
import io.github.serialring.framing.internal.Recorder.Frame;
import io.github.serialring.testkit.Wire;
import java.nio.ByteOrder;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Each string given to {@link #run} is a burst, followed by a silence. */
class GeneralFramingsTest {
    @Test
    void aDelimiterIsFoundBehindItsOwnPrefix() {
        assertThat(run(of(FramingKind.DELIMITER).delimiter(bytes("AAB"), 0), "AAABxyAAB")
                        .validBodies())
                .containsExactly("A", "xy");
    }

    @Test
    void aTrailerMayLookLikeTheDelimiter() {
        assertThat(run(of(FramingKind.DELIMITER).delimiter(bytes(";"), 1).strip(false), "a;;b;x")
                        .validBodies())
                .containsExactly("a;;", "b;x");
    }

    @Test
    void aChecksumIsTheTrailerOrElseComesBeforeTheDelimiter() {
        FramingSettings.Builder xor = of(FramingKind.DELIMITER).checksum(Checksum.XOR8, 0);
        assertThat(statuses(run(xor.delimiter(bytes(";"), 0), "ab\3;ab\4;")))
                .containsExactly(Status.OK, Status.BAD_CHECKSUM);
        assertThat(run(xor.delimiter(bytes(";"), 1), "ab;8ab;9").validBodies()).containsExactly("ab");
    }

    @Test
    void whatLiesOutsideStartAndDelimiterIsUnframed() {
        Recorder found =
                run(of(FramingKind.DELIMITER).start(bytes("\2")).delimiter(bytes("\3"), 0), "..\2one\3\2cu\2two\3");
        assertThat(found.validBodies()).containsExactly("one", "two");
        assertThat(statuses(found))
                .containsExactly(Status.UNFRAMED, Status.UNCHECKED, Status.PARTIAL, Status.UNCHECKED);
    }

    @Test
    void fixedFramesRealignAtSilenceAtStartOrByChecksum() {
        assertThat(run(of(FramingKind.FIXED).length(3), "c", "abcabc").validBodies())
                .containsExactly("abc", "abc");
        assertThat(run(of(FramingKind.FIXED).length(3).start(bytes("a")), "bcabcxabc")
                        .validBodies())
                .containsExactly("abc", "abc");
        String frame = Wire.modbus("data");
        assertThat(run(of(FramingKind.FIXED).length(6).checksum(Checksum.CRC16_MODBUS, 0), "xx" + frame)
                        .validBodies())
                .containsExactly(frame);
    }

    @Test
    void silenceRealignsFramesThatPassAnXorChecksumWhenShifted() {
        assertThat(run(
                                of(FramingKind.FIXED).length(4).checksum(Checksum.XOR8, 0),
                                hex("0154"),
                                hex("55000257"),
                                hex("55000356"))
                        .validBodies())
                .containsExactly(hex("55000257"), hex("55000356"));
    }

    @Test
    void aLengthFieldIsReadAtItsOffsetInItsOrderAndAdjusted() {
        FramingSettings.Builder options = of(FramingKind.LENGTH).lengthField(1, 2, -3);
        assertThat(run(options, "T\0\5abT\0\3").validBodies()).containsExactly("T\0\5ab", "T\0\3");
        assertThat(run(options.byteOrder(ByteOrder.LITTLE_ENDIAN), "T\4\0a").validBodies())
                .containsExactly("T\4\0a");
    }

    @Test
    void aCorruptLengthDoesNotCostTheMessagesBehindIt() {
        FramingSettings.Builder options =
                of(FramingKind.LENGTH).start(bytes("~")).lengthField(1, 4, 0);
        String good = "~\0\0\0\2ok";
        assertThat(run(options, "~" + hex("ffffffff") + good + "~\0\0\1\0" + good)
                        .validBodies())
                .containsExactly(good, good);
    }

    @Test
    void idleEndsAMessageAtEachSilence() {
        String frame = Wire.withXmodemCrc("data");
        assertThat(statuses(run(of(FramingKind.IDLE).checksum(Checksum.CRC16_XMODEM, 0), frame, "x", frame + "x")))
                .containsExactly(Status.OK, Status.BAD_CHECKSUM, Status.BAD_CHECKSUM);
    }

    @Test
    void rawKeepsTheReads() {
        assertThat(run(of(FramingKind.RAW), "abc").validBodies()).containsExactly("ab", "c");
    }

    @Test
    void slipIsDecodedAndABadEscapeIsNotPassedAsWhole() {
        Recorder found = run(of(FramingKind.SLIP), hex("c0 01dbdc02dbdd c0 01db05 c0"));
        assertThat(found.validBodies()).containsExactly(hex("01c002db"));
        assertThat(statuses(found)).endsWith(Status.PARTIAL);
    }

    @Test
    void cobsIsDecodedAndACutGroupIsNotPassedAsWhole() {
        String full = "x".repeat(254);
        Recorder found = run(of(FramingKind.COBS), hex("010100 0311220233 00 ff") + full + hex("0279 00 051100"));
        assertThat(found.validBodies()).containsExactly("\0", hex("11220033"), full + "y");
        assertThat(statuses(found)).endsWith(Status.PARTIAL);
    }

    private static FramingSettings.Builder of(FramingKind kind) {
        return FramingSettings.of(kind);
    }

    private static Recorder run(FramingSettings.Builder options, String... bursts) {
        return Recorder.run(options.build(), List.of(bursts), () -> 2);
    }

    private static List<Status> statuses(Recorder found) {
        return found.frames.stream().map(Frame::status).toList();
    }
}

package io.github.serialring.framing.internal;

import static io.github.serialring.testkit.Wire.big;
import static io.github.serialring.testkit.Wire.hex;
import static io.github.serialring.testkit.Wire.little;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.serialring.framing.Framer;
import io.github.serialring.framing.Status;
import io.github.serialring.framing.internal.Recorder.Frame;
import io.github.serialring.internal.tool.Toolbox;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What each protocol has that the property tests' plain messages lack. Each string given to {@link #valid} is a burst. */
class ProtocolTrapsTest {
    private static final String ACK = hex("e5");
    private static final String BLOCK = Messages.veDirect("PID\t0xA042", "V\t12800", "I\t-150");
    private static final String RECORD = Messages.veDirectHex(7, hex("f0ed0096"));
    private static final String HEARTBEAT = Messages.mavlink2(0, 50, hex("000000000203510403"), "");

    @ParameterizedTest
    @ValueSource(
            strings = {"1b1b1b1b 1a000000", "1b1b1b1b 01010101", "76 1b1b1b1b 1a", "76 1b1b1b1b 01010101", "76 1b1b1b"})
    void smlDataMayLookLikeAnEscape(String data) {
        String message = Messages.sml(hex(data));
        assertThat(valid("sml", message + message)).containsExactly(message, message);
    }

    @Test
    void smlTakesHolleysCrc() {
        String covered = hex("1b1b1b1b 01010101 76050102 1b1b1b1b 1a00");
        int crc = Messages.ccitt(0, covered);
        assertThat(valid("sml", covered + little(crc, 2), covered + big(crc, 2), covered + big(crc + 1, 2)))
                .hasSize(2);
    }

    @Test
    void aFlagThatTwoHdlcFramesShareGoesWithTheFirst() {
        String frame = Messages.hdlc(true, "a~b");
        assertThat(valid("hdlc", frame + frame.substring(1) + frame)).containsExactly(frame, frame.substring(1), frame);
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 255, 256, 257})
    void anMbusLengthMayOverflow(int size) {
        String frame = Messages.mbus("x".repeat(size));
        assertThat(valid("mbus", frame)).containsExactly(frame);
    }

    @Test
    void anE5InsideACutFrameIsNoMessageWhereverTheCutFalls() {
        String frame = Messages.mbus(hex("0801 e5 72 e5 00"));
        for (int cut = 1; cut < frame.length(); cut++) {
            assertThat(valid("mbus", frame.substring(0, cut) + frame)).containsExactly(frame);
            assertThat(valid("mbus", frame.substring(cut) + frame)).containsExactly(frame);
        }
    }

    @Test
    void anE5IsAMessageBehindAFrameOrASilence() {
        String request = Messages.mbusShort(0x40, 1);
        assertThat(new Recorder()
                        .feed(Toolbox.framer("framing=mbus"), request + ACK)
                        .validBodies())
                .containsExactly(request, ACK);
        assertThat(valid("mbus", ACK, hex("68202068 0801"), ACK, "\0" + ACK)).containsExactly(ACK, ACK, ACK);
    }

    @Test
    void aTicFrameNeedsEveryGroupAndEotInterruptsIt() {
        String frame = Messages.tic(' ', "BASE 010151175", "PAPP 00740");
        assertThat(frame).contains("\nBASE 010151175  \r");
        Recorder found = run("tic", frame.replace("740", "741") + frame.substring(0, 19) + "\4" + frame);
        assertThat(found.frames)
                .extracting(Frame::status)
                .containsExactly(Status.BAD_CHECKSUM, Status.PARTIAL, Status.OK);
    }

    @Test
    void aHexRecordMayInterruptABlockAnywhereButBeforeItsChecksumByte() {
        for (int at = 0; at < BLOCK.length() - 1; at++) {
            assertThat(valid("ve-direct", BLOCK.substring(0, at) + RECORD + BLOCK.substring(at)))
                    .containsExactly(RECORD, BLOCK);
        }
    }

    @Test
    void aBlockWhoseChecksumIsAColonIsDeliveredAtOnce() {
        String block = IntStream.range(0, 256)
                .mapToObj(more -> Messages.veDirect("PID\t1", "X\t" + "a".repeat(more)))
                .filter(text -> text.endsWith(":"))
                .findFirst()
                .orElseThrow();
        Framer framer = Toolbox.framer("framing=ve-direct");
        assertThat(new Recorder().feed(framer, block).validBodies()).containsExactly(block);
        assertThat(new Recorder().feed(framer, RECORD).validBodies()).containsExactly(RECORD);
    }

    @Test
    void theTailOfABlockIsNoBlockThoughItSumsToZero() {
        String tail = Messages.veDirect("I\t-150", "P\t2");
        assertThat(valid("ve-direct", "\r\nPID\t1" + tail + BLOCK)).containsExactly(BLOCK);
        assertThat(valid("ve-direct", "800" + tail + BLOCK)).containsExactly(BLOCK);
    }

    @Test
    void aMavlinkFrameWithAnUnknownIdIsUncheckedAndSwallowsNoVerifiedOne() {
        String unknown = Messages.mavlink2(99_999, 7, "abc", "");
        assertThat(run("mavlink", unknown + HEARTBEAT).frames)
                .containsExactly(
                        new Frame(unknown, Status.UNCHECKED, "mavlink", "99999"),
                        new Frame(HEARTBEAT, Status.OK, "mavlink", "0"));
        assertThat(valid("mavlink", Messages.mavlink2(99_999, 7, HEARTBEAT, "")))
                .containsExactly(HEARTBEAT);
    }

    @Test
    void aMavlinkFrameWhoseIdIsDamagedIsNotTakenForAnUnknownOne() {
        assertThat(valid("mavlink", HEARTBEAT.substring(0, 9) + "@" + HEARTBEAT.substring(10)))
                .isEmpty();
    }

    @Test
    void anAstmSenderMayGiveUpInAFrameButAFlippedLetterIsNoControl() {
        String frame = Messages.astm(1, "R|1|DEF|" + "9".repeat(5000) + "\r", true);
        assertThat(valid("astm", "\5", frame.substring(0, 9) + "\4", "\5", frame))
                .containsExactly("\5", "\4", "\5", frame);
        assertThat(valid("astm", frame.replace("DEF", "D\5F") + frame)).containsExactly(frame);
    }

    @Test
    void aTsipPacketHoldsDoubledDlesAndItsTailIsNoPacket() {
        String packet = Messages.tsip(0x41, hex("1003 1041 10"));
        assertThat(run("tsip", packet).frames).containsExactly(new Frame(packet, Status.UNCHECKED, "tsip", "41"));
        assertThat(valid("tsip", packet.substring(1) + packet.substring(0, 5) + packet))
                .containsExactly(packet);
    }

    private static Recorder run(String framing, String... bursts) {
        return Recorder.run("framing=" + framing, List.of(bursts), () -> 1);
    }

    private static List<String> valid(String framing, String... bursts) {
        return run(framing, bursts).validBodies();
    }
}

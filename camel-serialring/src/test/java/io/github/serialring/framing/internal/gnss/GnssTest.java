package io.github.serialring.framing.internal.gnss;

import static io.github.serialring.testkit.Nmea.sentence;
import static io.github.serialring.testkit.Wire.hex;
import static io.github.serialring.testkit.Wire.little;
import static io.github.serialring.testkit.Wire.oemAscii;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.github.serialring.framing.Framer;
import io.github.serialring.framing.Status;
import io.github.serialring.framing.internal.Messages;
import io.github.serialring.framing.internal.Recorder;
import io.github.serialring.framing.internal.Recorder.Frame;
import io.github.serialring.internal.tool.Toolbox;
import io.github.serialring.testkit.Wire;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class GnssTest {
    private static final String GOOD = sentence("GPGGA,1,2");

    private final Recorder sink = new Recorder();
    private final Framer framer = Toolbox.framer("framing=gnss");

    static Stream<Arguments> verifiedMessages() {
        String ais = sentence("AIVDM,1,1,,A,1<AB,0").replace('$', '!');
        String nested = oemAscii('#', "LOGA,COM1;COM1,BESTPOSA").strip();
        return Stream.of(
                arguments(GOOD, "nmea", "GPGGA"),
                arguments("$GPTXT,a*02\n", "nmea", "GPTXT"),
                arguments("$GPTXT,a*2\r\n", "nmea", "GPTXT"),
                arguments("$GPTXT,i*0a\r\n", "nmea", "GPTXT"),
                arguments(sentence("GPTXT,Hi! 100% #1 \u00b0C"), "nmea", "GPTXT"),
                arguments(sentence("PUBX," + "0,".repeat(900)), "nmea", "PUBX"),
                arguments(ais.strip() + ",rx7,1700000000\r\n", "nmea", "AIVDM"),
                arguments(sentence("s:rx7,c:1").replace('$', '\\').strip() + "\\" + ais, "nmea", "AIVDM"),
                // As Unicore receivers answer: the first character is part of the checksum.
                arguments("$command,unlog,response: OK*21\r\n", "nmea", "command"),
                arguments("$CONFIG,COM1,CONFIG COM1 115200*23\r\n", "nmea", "CONFIG"),
                arguments("#MODE,81,GPS,FINE,2230,547967000,0,0,18,518;MODE ROVER SURVEY,*1B\r\n", "oem-ascii", "MODE"),
                arguments(
                        oemAscii('#', "BESTNAVA,97,GPS,FINE,2300,1000,0,0,18,9;SOL_COMPUTED,\"a*b$\""),
                        "oem-ascii",
                        "BESTNAVA"),
                arguments(oemAscii('%', "RAWIMUSA,2300,1.000;2300,1.0,00000077,1,2,3"), "oem-ascii", "RAWIMUSA"),
                arguments(oemAscii('#', "RXCONFIGA,COM1;" + nested), "oem-ascii", "RXCONFIGA"),
                arguments(oemAscii('#', "UNILOGLIST,66;\r\n<\t2\r\n<\tGPGGA COM1 1\r\n"), "oem-ascii", "UNILOGLIST"),
                arguments(Wire.novatelLong(42, GOOD), "oem-binary", "42"),
                arguments(Wire.novatelShort(508, "#$"), "oem-binary", "508"),
                arguments(Wire.unicoreBinary(2118, "x".repeat(300)), "oem-binary", "2118"),
                arguments(Wire.ubx(0x0A, 0x04, GOOD), "ubx", "0A-04"),
                arguments(hex("b562 0501 0200 0601 0f38"), "ubx", "05-01"),
                arguments(Wire.rtcm3(1077, "$#\r\n"), "rtcm3", "1077"),
                arguments(hex("d30000 47ea4b"), "rtcm3", null),
                arguments(Messages.sirf(hex("29") + GOOD), "sirf", "41"),
                arguments(Messages.skytraq(hex("a8") + GOOD), "skytraq", "A8"),
                arguments(Messages.casic(1, 3, GOOD), "casic", "01-03"),
                arguments(proprietary(), "oem-binary", "2362"),
                arguments(Wire.sbf(4007 | (2 << 13), "$GP"), "sbf", "4007"));
    }

    private static String proprietary() {
        String covered = hex("aa45121c 3a09 0000 0100") + "\0".repeat(18) + "x";
        return covered + little((int) OemBinary.CRC.of(Wire.bytes(covered), 0, covered.length()), 4);
    }

    @ParameterizedTest
    @MethodSource("verifiedMessages")
    void aMessageIsVerifiedAsSoonAsItsLastByteComes(String message, String protocol, String type) {
        sink.feed(framer, message.split(""));
        assertThat(sink.frames).containsExactly(new Frame(message, Status.OK, protocol, type));
    }

    @Test
    void aFalseHeaderGivesWayToTheSentenceBehindItAtSilence() {
        sink.feed(framer, hex("b5 62 01 07 00 20"), GOOD);
        assertThat(sink.frames).isEmpty();

        framer.silence(sink);

        assertThat(sink.frames).extracting(Frame::status).containsExactly(Status.PARTIAL, Status.OK);
        assertThat(sink.validBodies()).containsExactly(GOOD);
    }

    @Test
    void aFalseHeaderDoesNotCostUncheckedMessagesEither() {
        sink.feed(framer, hex("d30010"), "$GPZDA,1,2\r\n<OK\r\n", GOOD);
        assertThat(sink.validBodies()).containsExactly("$GPZDA,1,2\r\n", "<OK\r\n", GOOD);
    }

    @Test
    void textWithoutAChecksumNeverSwallowsAVerifiedMessage() {
        String log = oemAscii('#', "TIMEA,COM1;1");
        sink.feed(framer, "<OK " + GOOD, "$GPZDA,1" + log, "#CUTA,1;" + GOOD);
        assertThat(sink.validBodies()).containsExactly(GOOD, log, GOOD);
    }

    @Test
    void eachKindOfDamageHasItsStatus() {
        sink.feed(framer, "$GPGGA,1*00\r\n", "$GPGGA,cut", GOOD, "[COM1]", "<OK\r\n", "$GPGGA,1,");
        framer.cut(sink);
        assertThat(sink.frames)
                .extracting(Frame::status)
                .containsExactly(
                        Status.BAD_CHECKSUM,
                        Status.PARTIAL,
                        Status.OK,
                        Status.UNFRAMED,
                        Status.UNCHECKED,
                        Status.PARTIAL);
    }

    @Test
    void aDamagedAisSentenceYieldsNoReply() {
        sink.feed(framer, "!AIVDM,1,1,,A,1<ABC,0*00\r\n");
        assertThat(sink.frames).extracting(Frame::status).containsExactly(Status.BAD_CHECKSUM);
    }

    @Test
    void aSentenceWithoutALineEndIsDeliveredAtTheNextOneOrAtSilence() {
        sink.feed(framer, GOOD.strip(), GOOD.strip());
        framer.silence(sink);
        assertThat(sink.validBodies()).containsExactly(GOOD.strip(), GOOD.strip());
    }

    @Test
    void aListWithoutAChecksumComesLineByLine() {
        sink.feed(framer, "#UNILOGLIST,92,GPS;\r\n<\t1\r\n<\tGPGGA COM1 1\r\n");
        framer.silence(sink);
        assertThat(sink.frames).extracting(Frame::protocol).containsExactly("oem-ascii", "oem-reply", "oem-reply");
        assertThat(sink.frames).extracting(Frame::status).containsOnly(Status.UNCHECKED);
    }

    @Test
    void anEndlessSentenceIsOneOversizeMessage() {
        String small = "framing=gnss&maxMessageSize=50";
        Recorder found = Recorder.run(small, List.of("$GPTXT," + "x".repeat(500) + GOOD), () -> 9);
        assertThat(found.frames).extracting(Frame::status).containsExactly(Status.OVERSIZE, Status.OK);
    }

    @Test
    void stripRemovesLineEndsFromTextOnly() {
        String binary = Wire.ubx(1, 1, "\r\n");
        String stripping = "framing=gnss&strip=true";
        assertThat(Recorder.run(stripping, List.of(GOOD + binary), () -> 9).validBodies())
                .containsExactly(GOOD.strip(), binary);
    }

    @Test
    void theOemCrcIsCrc32WithoutItsInversions() {
        assertThat(OemBinary.CRC.of(Wire.bytes("..123456789."), 2, 11)).isEqualTo(0x2DFD2D88);
    }

    @Test
    void theRtcmCrcGivesItsCheckValue() {
        assertThat(Rtcm3.CRC.of(Wire.bytes("123456789"), 0, 9)).isEqualTo(0xCDE703);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2440 0715 c161 1c39",
                "2440 0000 a70f 0070",
                "b562 7701 0010",
                "b562 0215 0070",
                "a0a1 1000 a8",
                "a0a2 7000",
                "bace 0070"
            })
    void aHeaderThatPromisesMoreThanItsProtocolAllowsHoldsNothingBack(String header) {
        assertThat(sink.feed(framer, hex(header), GOOD).validBodies()).containsExactly(GOOD);
    }

    @Test
    void aLongBlockWithATimeStampIsStillWaitedFor() {
        String block = Wire.sbf(4027, little(345_600_000, 4) + little(2400, 2) + GOOD.repeat(500));
        assertThat(sink.feed(framer, block.split("(?=\\$)")).validBodies()).containsExactly(block);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "$R: gem\r\n  ElevationMask, PVT, 10\r\nCOM1>",
                "$R? x: Invalid command!\r\nIP10>",
                "$R; lif\r\n---->\r\n$-- BLOCK 1 / 2\r\n<a>\r\n---->$-- BLOCK 2 / 2\r\n</a>\r\nUSB1>"
            })
    void aSeptentrioReplyRunsToItsPromptAndACutOneIsPartial(String reply) {
        sink.feed(framer, reply.split(""));
        assertThat(sink.frames).containsExactly(new Frame(reply, Status.UNCHECKED, "sbf-reply", null));

        sink.feed(framer, reply.substring(0, reply.length() - 3), GOOD);
        assertThat(sink.validBodies()).containsExactly(reply, GOOD);
    }

    @Test
    void aBynavDataLineEndsAtTheNextMessage() {
        String header = "<PSRDOP COM2 0 99.7\r\n";
        String data = "<    1.3686 1.1602 2 3 141";
        List<String> messages = List.of(header, data, Wire.novatelLong(101, "x"), header, data, header, data, GOOD);
        assertThat(sink.feed(framer, String.join("", messages).split("")).validBodies())
                .isEqualTo(messages);
    }
}

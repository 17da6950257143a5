package io.github.serialring.framing.internal.gnss;

import static io.github.serialring.testkit.Nmea.sentence;
import static io.github.serialring.testkit.Wire.hex;
import static io.github.serialring.testkit.Wire.oemAscii;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.github.serialring.framing.Framer;
import io.github.serialring.framing.Status;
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
                arguments(Wire.sbf(4007 | (2 << 13), "$GP"), "sbf", "4007"));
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
        assertThat(new OemCrc().begin().add(Wire.bytes("..123456789."), 2, 11)).isEqualTo(0x2DFD2D88);
    }
}

package io.github.serialring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.serialring.testkit.Jvm;
import io.github.serialring.testkit.Pty;
import java.nio.file.Path;
import java.util.Map;
import org.apache.camel.CamelContext;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.impl.DefaultCamelContext;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KameletTest {
    private final DefaultCamelContext camel = new DefaultCamelContext();
    private final Pty device = Pty.open();
    private final String source = "kamelet:serialring-source?port=" + device.path();
    private final String sink = "kamelet:serialring-sink?port=" + device.path();

    @BeforeEach
    void start() {
        camel.disableJMX();
        camel.start();
    }

    @AfterEach
    void stop() {
        camel.stop();
        device.close();
    }

    @Test
    void theSourceReadsAndTheSinkWritesOneSharedPort() throws Exception {
        numberLines(camel, source + "&baudRate=4800&framing=line&encoding=UTF-8", sink + "&suffix=hex:0d0a");

        device.send("one\ntwo\n");

        assertThat(device.receiveText(14)).isEqualTo("1:one\r\n2:two\r\n");
        assertThat(device.baudRate()).isEqualTo(4800);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "RAW(AT+CGNSPWR=1)",
                "RAW(^OK \\d+)",
                "RAW((OK|ERROR)+ [0-9]{1,3}$)",
                "RAW(a&b=c?d)",
                "RAW{(a)&b}",
                "RAW(100%)",
                "RAW(%41)",
                "RAW( °C )",
                "#name",
                "\\r\\n"
            })
    void aValueMeansWhatItDoesInAUri(String value) throws Exception {
        String options = "sync=true&replyPattern=" + value;
        RouteBuilder.addRoutes(camel, routes -> routes.from("direct:in").to(sink + "&" + options));
        String throughKamelet = optionsInUse().getReplyPattern();

        SerialRingEndpoint plain =
                camel.getEndpoint("serialring:" + device.path() + "?" + options, SerialRingEndpoint.class);

        assertThat(throughKamelet).isEqualTo(plain.getConfiguration().getReplyPattern());
    }

    /** Camel K passes the properties of a Pipe in this way. */
    @Test
    void settingsGivenAsPropertiesArriveByteForByte() throws Exception {
        Map.of(
                        "greeting", "AT+CGNSPWR=1",
                        "camel.kamelet.serialring-source.on-connect", "{{greeting}})&}&%0A\r\n",
                        "camel.kamelet.serialring-source.delimiter", "RAW(+)")
                .forEach(camel.getPropertiesComponent()::addInitialProperty);
        numberLines(camel, source + "&framing=delimiter&encoding=UTF-8", sink);

        assertThat(device.receiveText(21)).isEqualTo("AT+CGNSPWR=1)&}&%0A\r\n");
        device.send("a b+");
        assertThat(device.receiveText(5)).isEqualTo("1:a b");
    }

    @Test
    void anUnsetOptionKeepsTheComponentsDefault() throws Exception {
        camel.getComponent("serialring", SerialRingComponent.class)
                .getConfiguration()
                .setBlockSize(512);

        RouteBuilder.addRoutes(
                camel, routes -> routes.from(source + "&blockCount=70").stop());

        assertThat(optionsInUse().getBlockSize()).isEqualTo(512);
        assertThat(optionsInUse().getBlockCount()).isEqualTo(70);
    }

    @Test
    void aNamedKameletThatIsAddedAgainTakesItsNewSettings() throws Exception {
        for (int blocks : new int[] {70, 80}) {
            RouteBuilder.addRoutes(
                    camel,
                    routes -> routes.from(source.replace("?", "/named?") + "&blockCount=" + blocks)
                            .stop());

            assertThat(optionsInUse().getBlockCount()).isEqualTo(blocks);
            camel.getRouteController().removeAllRoutes();
        }
    }

    @Test
    void aWrongValueIsExplainedAsInAUri() {
        assertThatThrownBy(() -> numberLines(camel, source + "&dataBits=eight", sink))
                .hasStackTraceContaining("dataBits")
                .hasStackTraceContaining("a whole number");
    }

    @Test
    void onlyVariablesMeantForTheKameletReachIt(@TempDir Path folder) throws Exception {
        ProcessBuilder command = Jvm.withClassPath(KameletTest.class.getName(), source + "&encoding=UTF-8", sink);
        command.environment()
                .putAll(Map.of(
                        "CHECKSUM", "sha256",
                        "SUFFIX", "-dev",
                        "PORT", "8080",
                        "SCHEME", "https",
                        "CAMEL_KAMELET_SERIALRING_SOURCE_FRAMING", "line"));
        try (Jvm application = new Jvm(command, folder.resolve("output"))) {
            application.awaitOutput("is running");

            device.send("one\ntwo\n");

            assertThat(device.receiveText(10)).isEqualTo("1:one2:two");
        }
    }

    public static void main(String[] uris) throws Exception {
        try (CamelContext camel = new DefaultCamelContext()) {
            numberLines(camel, uris[0], uris[1]);
            camel.start();
            System.out.println("The route is running");
            System.in.readAllBytes();
        }
    }

    private static void numberLines(CamelContext camel, String from, String to) throws Exception {
        RouteBuilder.addRoutes(
                camel,
                routes -> routes.from(from)
                        .setBody(routes.simple("${header.CamelSerialRingSequence}:${body}"))
                        .to(to));
    }

    private SerialRingConfiguration optionsInUse() {
        return camel.getEndpoints().stream()
                .filter(SerialRingEndpoint.class::isInstance)
                .map(endpoint -> ((SerialRingEndpoint) endpoint).getConfiguration())
                .findFirst()
                .orElseThrow();
    }
}

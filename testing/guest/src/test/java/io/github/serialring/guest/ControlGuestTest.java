package io.github.serialring.guest;

import static io.github.serialring.guest.Guest.soon;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The control headers and the modem-line gauges, on a local port and through ser2net. */
class ControlGuestTest extends OnGuest {
    private static final String TIOCMBIS = String.valueOf(0x5416);
    private static final String TIOCMBIC = String.valueOf(0x5417);
    private static final String LOOP_BACK = String.valueOf(0x8000);
    private static final String OUT1 = String.valueOf(0x2000);
    private static final String READ_WRITE_NO_CONTROL_NO_WAIT = String.valueOf(0x902);

    private String server = "";

    @AfterEach
    void stopServer() {
        if (!server.isEmpty()) {
            guest.restartApplication();
            guest.shell("kill -9 " + server + "; while grep -qs ser2net /proc/" + server + "/cmdline; do :; done");
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theHeadersReachTheChipInTheirOrder(boolean remote) {
        Cable device = guest.plug(1, "A1");
        String port = remote ? serve(ADAPTER) : ADAPTER;
        String producer = port + "?writeTimeout=90s";
        guest.consume(port);
        AdapterRequests requests = new AdapterRequests(guest.emulator);

        assertThat(guest.write(producer, "", "SetDtr=false")).isEqualTo("written");
        assertThat(guest.write(producer, "go", "SetDtr=true", "SetRts=false", "SendBreak=50", "SetBaudRate=38400"))
                .isEqualTo("written");

        soon().untilAsserted(() -> assertThat(requests.all())
                .containsSubsequence("DTR off", "DTR on", "RTS off", "break on", "break off", "baud 38400"));
        soon().until(() -> device.received().equals("go"));
        assertThat(guest.ask("state")).isEqualTo("open: open at 38400 8N1");
    }

    @Test
    void aReopenRestoresTheRateOfTheUri() {
        guest.plug(1, "A1");
        guest.consume(ADAPTER);
        assertThat(guest.write(ADAPTER + "?writeTimeout=90s", "", "SetBaudRate=38400"))
                .isEqualTo("written");
        guest.awaitState("open: open at 38400 8N1");
        AdapterRequests requests = new AdapterRequests(guest.emulator);

        guest.unplug(1);
        guest.awaitState("down");
        guest.plug(1, "A1");

        guest.awaitState("open: open at 9600 8N1");
        assertThat(requests.baudRate()).isEqualTo("baud 9600");
    }

    @Test
    void aRateThatTheUartDoesNotTakeFailsItsExchangeAndNotThePort() {
        guest.consume(UART + "?framing=line");

        assertThat(guest.write(UART + "?writeTimeout=90s", "", "SetBaudRate=4000000"))
                .contains("refuses 4000000 baud");

        uart.send("still\n");
        guest.awaitMessage("still");
        assertThat(guest.ask("state")).isEqualTo("open: open at 9600 8N1");
        assertThat(guest.counter("disconnects")).isZero();
    }

    /** In its test mode a 16550 wires RTS to CTS, DTR to DSR, OUT1 to RI and OUT2, which Linux keeps on, to DCD. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theGaugesFollowTheModemLines(boolean remote) {
        assume16550();
        String port = remote ? serve(UART) : UART;
        guest.consume(port);
        awaitLines("cts", "dsr", "dcd");
        String chip = guest.ask("open", UART, READ_WRITE_NO_CONTROL_NO_WAIT);
        try {
            guest.call("ioctl", chip, TIOCMBIS, LOOP_BACK);
            assertThat(guest.write(port + "?writeTimeout=90s", "", "SetRts=false"))
                    .isEqualTo("written");
            awaitLines("dsr", "dcd");

            guest.call("ioctl", chip, TIOCMBIS, OUT1);
            assertThat(guest.write(port + "?writeTimeout=90s", "", "SetRts=true", "SetDtr=false"))
                    .isEqualTo("written");
            awaitLines("cts", "dcd", "ri");
        } finally {
            guest.call("ioctl", chip, TIOCMBIC, OUT1);
            guest.call("ioctl", chip, TIOCMBIC, LOOP_BACK);
            guest.call("close", chip);
        }
    }

    private void awaitLines(String... raised) {
        soon().untilAsserted(() -> assertThat(
                        Stream.of("cts", "dsr", "dcd", "ri").filter(line -> guest.counter(line) == 1))
                .isEqualTo(List.of(raised)));
    }

    private String serve(String device) {
        guest.shell("printf 'connection: &port\\n  accepter: telnet(rfc2217),tcp,127.0.0.1,2217\\n"
                + "  connector: serialdev," + device + ",9600n81,local\\n' >/tmp/ser2net.yaml");
        server = guest.shell("ser2net -n -u -c /tmp/ser2net.yaml >/tmp/ser2net.log 2>&1 & echo $!");
        soon().untilAsserted(() ->
                assertThat(guest.shell("netstat -ltn; cat /tmp/ser2net.log")).contains(":2217"));
        return "rfc2217://127.0.0.1:2217";
    }
}

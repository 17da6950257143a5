package io.github.serialring.guest;

import static io.github.serialring.guest.Guest.soon;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** What an open does to the line, and what the driver makes of the settings. */
class OpeningGuestTest extends OnGuest {
    private static final String READ_WRITE_NO_CONTROL_NO_WAIT = String.valueOf(0x902);
    private static final String TIOCEXCL = String.valueOf(0x540C);

    @Test
    void aRateThatTheUartDoesNotTakeIsRefused() {
        String rate = Guest.BOARD == Board.AMD64 ? "230400" : "4000000";
        assertThatThrownBy(() -> guest.consume(UART + "?requirePort=true&baudRate=" + rate))
                .hasMessageContaining("refuses " + rate + " baud");
    }

    @Test
    void aRateThatTheUartsClockCannotMakeIsWarnedOf() {
        assume16550();
        guest.consume(UART + "?baudRate=100000");
        guest.awaitLog("115200 baud", "100000");
    }

    @Test
    void aRateThatAnAdapterMakesNearlyIsTaken() {
        guest.plug(1, "A1");
        AdapterRequests requests = new AdapterRequests(guest.emulator);

        guest.consume(ADAPTER + "?baudRate=921600&dataBits=7&parity=even");

        assertThat(requests.baudRate()).isEqualTo("baud 923076");
        assertThat(guest.log()).doesNotContain("WARN");
    }

    @Test
    void settingsThatADriverIgnoresAreWarnedOfAndThePortWorks() {
        Cable device = guest.plug(1, "A1");
        guest.consume(ADAPTER + "?rs485=true&dataBits=6&framing=line");

        device.send("1\n");

        guest.awaitMessage("1");
        guest.awaitLog("no RS-485 mode", "dataBits");
    }

    @Test
    void anIdleTimeoutBelowTheAdaptersLatencyIsWarnedOf() {
        guest.plug(1, "A1");
        // As a real chip starts. For root, jSerialComm would lower it.
        guest.shell("echo 16 >/sys/class/tty/ttyUSB0/device/latency_timer");
        guest.shell("chown gateway " + ADAPTER);
        guest.call("become", "1000");
        try {
            guest.consume(ADAPTER + "?framing=idle&idleTimeout=5");
        } finally {
            guest.call("become", "0");
        }
        guest.awaitLog("idleTimeout", "16 ms");
    }

    @Test
    void tryingAPortThatAnotherProgramHasLockedLeavesItsLinesAlone() {
        guest.plug(1, "A1");
        String holder = guest.shell("flock -F " + ADAPTER + " sleep 999 >/dev/null 2>&1 & echo $!");
        try {
            soon().until(() -> guest.shell("cat /proc/locks").contains(" " + holder + " "));
            AdapterRequests requests = new AdapterRequests(guest.emulator);

            guest.call("consume", ADAPTER + "?dtr=false&rts=false");
            guest.awaitState("down: it cannot be opened: it is busy");

            assertThat(requests.all()).isEmpty();
        } finally {
            guest.shell("kill " + holder);
        }
        guest.awaitState("open:");
    }

    @Test
    void rootKeepsOffAPortThatIsHeldExclusively() {
        guest.plug(1, "A1");
        String holder = guest.ask("open", ADAPTER, READ_WRITE_NO_CONTROL_NO_WAIT);
        try {
            guest.call("ioctl", holder, TIOCEXCL, "0");
            AdapterRequests requests = new AdapterRequests(guest.emulator);

            assertThatThrownBy(() -> guest.consume(ADAPTER + "?requirePort=true&dtr=false&baudRate=4800"))
                    .hasMessageContaining("it is busy");

            assertThat(requests.all()).isSubsetOf("DTR on", "RTS on");
        } finally {
            guest.call("close", holder);
        }
    }

    @Test
    void dtrFalseCannotKeepLinuxFromRaisingItOnce() {
        guest.plug(1, "A1");
        AdapterRequests requests = new AdapterRequests(guest.emulator);

        guest.consume(ADAPTER + "?dtr=false");

        assertThat(String.join(
                        ",",
                        requests.all().stream()
                                .filter(word -> word.startsWith("DTR"))
                                .toList()))
                .matches("(DTR on,)+DTR off");
    }

    /** How many bytes are echoed is a matter of luck, so this looks at the order of the system calls. */
    @Test
    void echoIsSwitchedOffBeforeAnyRequestThatWaitsForTheAdapter() {
        List<String> setAttributes = List.of("5402", "402c542b");
        String getModemLines = "5415";
        guest.plug(1, "A1");
        guest.shell("cd /sys/kernel/tracing; echo >trace; echo 1 >events/syscalls/sys_enter_ioctl/enable");

        guest.consume(ADAPTER);

        String trace = guest.shell("cd /sys/kernel/tracing; echo 0 >events/syscalls/sys_enter_ioctl/enable; cat trace");
        List<String> requests = Pattern.compile("cmd: (\\p{XDigit}+)")
                .matcher(trace)
                .results()
                .map(request -> request.group(1))
                .toList();
        assertThat(requests).contains(getModemLines);
        assertThat(requests.subList(0, requests.indexOf(getModemLines))).containsAnyElementsOf(setAttributes);
    }
}

package io.github.serialring.guest;

import static io.github.serialring.guest.Guest.soon;
import static io.github.serialring.testkit.Nmea.numbered;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Listing ports, choosing one, and finding it again after an unplug. */
class FindingGuestTest extends OnGuest {
    private static final String BY_ID = "/dev/serial/by-id/usb-QEMU_QEMU_USB_SERIAL_A1-if00-port0";

    @Test
    void theListShowsThePortsThatExistAndTouchesNone() {
        guest.plug(1, "A1");
        AdapterRequests requests = new AdapterRequests(guest.emulator);

        List<String> ports = guest.call("ports");

        assertThat(ports).contains(ADAPTER + " (usb:0403:6001:A1) " + BY_ID);
        assertThat(ports)
                .extracting(port -> port.substring(0, port.indexOf(' ')))
                .containsExactlyInAnyOrder("/dev/ttyS0", UART, ADAPTER);
        assertThat(requests.all()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"usb:0403:6001:a1", BY_ID})
    void anAdapterIsFoundAgainUnderAnotherNumberAndItsCutMessageIsNeverJoined(String name) {
        Cable device = guest.plug(1, "A1");
        guest.consume(name + "?framing=gnss&idleTimeout=0&onConnect=hello");
        soon().until(() -> device.received().equals("hello"));
        device.send(numbered(1) + numbered(2).substring(0, 30));
        guest.awaitCounter("readBytes", numbered(1).length() + 30);

        guest.unplug(1);
        guest.awaitState("down");
        guest.plug(2, "B2");
        guest.plug(1, "A1");
        soon().until(() -> device.received().equals("hellohello"));
        device.send(numbered(2).substring(30) + numbered(3));

        assertThat(guest.awaitMessage(numbered(3))).containsExactly(numbered(1), numbered(3));
        assertThat(guest.shell("readlink " + BY_ID)).endsWith("ttyUSB1");
    }

    @Test
    void severalAdaptersAreRefusedWithAdviceThatTellsThemApart() {
        guest.plug(1, "A1");
        guest.plug(2, "B2");
        assertThatThrownBy(() -> guest.consume("usb:0403:6001?requirePort=true"))
                .hasMessageContainingAll("usb:0403:6001:A1", "usb:0403:6001:B2", "Add the serial number");
        guest.restartApplication();

        guest.unplug(2);
        Cable twin = guest.plug(2, "A1");
        assertThatThrownBy(() -> guest.consume("usb:0403:6001:A1?requirePort=true"))
                .hasMessageContaining("/dev/serial/by-path")
                .hasMessageNotContaining("Add the serial number");
        guest.restartApplication();

        guest.consume(guest.shell("ls /dev/serial/by-path/*-usb-0:2:*") + "?framing=line");
        twin.send("second\n");
        guest.awaitMessage("second");
    }

    @Test
    void aNameWithNoUartBehindItIsNotCalledMissing() {
        assertThatThrownBy(() -> guest.consume("/dev/ttyS3?requirePort=true"))
                .hasMessageContaining("no UART")
                .hasMessageNotContaining("is missing");
    }

    @Test
    void anUnplugIsNoticedWhileTheRingIsFull() {
        Cable device = guest.plug(1, "A1");
        guest.call("stall");
        guest.consume(ADAPTER + "?framing=line&idleTimeout=0&blockCount=2&blockSize=128");
        // The route holds one and the ring two, so the fourth is read whole and must wait.
        for (int number = 0; number < 4; number++) {
            device.send(lines(number, number + 1));
            guest.awaitCounter("readBytes", lines(0, number + 1).length());
        }
        soon().until(() -> guest.counter("ringWaits") > 0);

        replugOnceTheLossIsNoticed();
        guest.call("proceed");
        guest.awaitState("open:");
        device.send(lines(4, 5));

        assertThat(guest.awaitMessage(line(4)))
                .isEqualTo(IntStream.range(0, 5).mapToObj(OnGuest::line).toList());
    }

    @Test
    void anUnplugIsNoticedWhileTheRouteIsSuspended() {
        Cable device = guest.plug(1, "A1");
        guest.consume(ADAPTER + "?framing=line");
        guest.call("suspend");
        // A read that is still under way would notice by itself.
        soon().until(() -> !guest.isWaitingIn("n_tty_read"));

        replugOnceTheLossIsNoticed();
        guest.call("resume");
        guest.awaitState("open:");
        device.send("back\n");

        guest.awaitMessage("back");
    }

    @Test
    void theSearchForTheBaudRateSetsTheChipAndEndsWhereMessagesVerify() {
        Cable device = guest.plug(1, "A1");
        AdapterRequests requests = new AdapterRequests(guest.emulator);
        guest.consume(ADAPTER + "?baudRate=auto&framing=gnss&idleTimeout=0");
        soon().until(() -> requests.all().contains("baud 38400"));

        soon().until(() -> {
            long before = guest.counter("readBytes");
            device.send(numbered(1) + numbered(2));
            guest.awaitCounter("readBytes", before + 2L * numbered(1).length());
            return guest.ask("state").startsWith("open: open at");
        });

        assertThat(Integer.parseInt(guest.ask("state").split(" ")[3]))
                .isCloseTo(Integer.parseInt(requests.baudRate().split(" ")[1]), withinPercentage(1));
        guest.awaitMessage(numbered(2));
    }

    private void replugOnceTheLossIsNoticed() {
        guest.unplug(1);
        guest.awaitState("down");
        guest.plug(1, "A1");
        assertThat(guest.shell("ls /dev/ttyUSB*")).isEqualTo(ADAPTER);
        assertThat(guest.counter("disconnects")).isEqualTo(1);
    }
}

package io.github.serialring.internal.link;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class PortListTest {
    private static final List<PortInfo> PORTS = List.of(
            new PortInfo("/dev/ttyS0", "Serial port", null, null, null),
            new PortInfo("/dev/ttyACM0", "GNSS", "1546:01a9", null, null),
            new PortInfo("/dev/ttyUSB0", "UART", "0403:6001", "A50285BI", null),
            new PortInfo("/dev/ttyUSB1", "UART", "0403:6001", "B7\u001b[2J", null));

    @TempDir
    Path root;

    @Test
    void aPortIsSelectedByIdOrByIdAndSerialNumber() throws IOException {
        assertThat(select("usb:1546:01A9")).isEqualTo("/dev/ttyACM0");
        assertThat(select("usb:0403:6001:A50285BI")).isEqualTo("/dev/ttyUSB0");
    }

    @Test
    void twoAdaptersWithOneIdAreRefusedAndListedSafely() {
        assertThatThrownBy(() -> select("usb:0403:6001"))
                .hasMessageContainingAll("several ports match", "/dev/ttyUSB0 (usb:0403:6001:A50285BI)", "B7\\x1b[2J");
    }

    @Test
    void aMissingAdapterIsNeverReplacedByALookalike() {
        assertThatThrownBy(() -> select("usb:1546:01a9:X1"))
                .hasMessageContainingAll("no USB port matches", "/dev/ttyS0", "/dev/ttyACM0");
    }

    @Test
    @DisabledOnOs(value = OS.WINDOWS, disabledReason = "imitates Linux's sysfs")
    void sysfsGivesIdentityAndStablePathAndLeavesOutConsolesAndPlaceholders() throws IOException {
        for (String attribute :
                List.of("idVendor=0403", "idProduct=6001", "serial=A1", "manufacturer=Maker", "product=UART")) {
            write("usb/1-1/" + attribute.split("=")[0], attribute.split("=")[1]);
        }
        write("usb/idVendor", "1d6b");
        tty("ttyUSB0", "usb/1-1/1-1:1.0/ttyUSB0");
        tty("ttyACM0", "usb/1-1/1-1:1.2");
        tty("ttyS0", "platform/a/b/uart");
        tty("ttyS1", "platform/a/b/uart");
        write("tty/ttyS0/type", "4");
        write("tty/ttyS1/type", "0");
        write("tty/tty1/dev", "4:1");
        write("dev/tty1", "");
        Path byId = Files.createDirectories(root.resolve("dev/serial/by-id")).resolve("usb-Maker_UART_A1");
        Files.createSymbolicLink(byId, Path.of("../../ttyUSB0"));

        assertThat(new SysfsPorts(root.resolve("tty"), root.resolve("dev")).scan())
                .containsExactly(
                        new PortInfo(root + "/dev/ttyACM0", "Maker UART", "0403:6001", "A1", null),
                        new PortInfo(root + "/dev/ttyS0", "Serial port", null, null, null),
                        new PortInfo(root + "/dev/ttyUSB0", "Maker UART", "0403:6001", "A1", byId.toString()));
    }

    private void tty(String name, String device) throws IOException {
        write("dev/" + name, "");
        Files.createSymbolicLink(
                Files.createDirectories(root.resolve("tty/" + name)).resolve("device"),
                Files.createDirectories(root.resolve(device)));
    }

    private void write(String path, String content) throws IOException {
        Files.createDirectories(root.resolve(path).getParent());
        Files.writeString(root.resolve(path), content + "\n");
    }

    private static String select(String name) throws IOException {
        return PortList.select((PortAddress.Usb) PortAddress.parse(name), PORTS).path();
    }
}

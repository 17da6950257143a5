package io.github.serialring;

import io.github.serialring.testkit.Pty;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A pseudo-terminal behind a link of its own, and a rig that is stopped before the terminal closes. */
abstract class DeviceTest {
    final Rig rig = new Rig();
    final Logs logs = new Logs();

    @TempDir
    Path folder;

    Path port;
    Pty device;

    @BeforeEach
    void plugIn() {
        port = folder.resolve("port");
        device = Pty.openAt(port);
    }

    @AfterEach
    void stop() {
        rig.close();
        if (device != null) {
            device.close();
        }
    }
}

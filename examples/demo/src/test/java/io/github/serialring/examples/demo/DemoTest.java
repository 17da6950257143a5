package io.github.serialring.examples.demo;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.serialring.testkit.Jvm;
import io.github.serialring.testkit.Pty;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DemoTest {
    @TempDir
    Path folder;

    @Test
    void theSampleIsPrintedAndCounted() throws Exception {
        try (Jvm demo = new Jvm(Jvm.withClassPath(Demo.class.getName()), folder.resolve("output"))) {
            assertThat(demo.awaitExit()).isZero();
            assertThat(demo.output().lines())
                    .hasSize(9)
                    .anyMatch(line -> line.startsWith("6 #SATVIS2A") && line.length() > 256)
                    .last()
                    .asString()
                    .startsWith("8 messages from ");
        }
    }

    @Test
    void aDeviceIsPrintedSafelyUntilASignal() throws Exception {
        try (Pty device = Pty.open();
                Jvm demo = new Jvm(
                        Jvm.withClassPath("-Dport=" + device.path(), "-DbaudRate=115200", Demo.class.getName()),
                        folder.resolve("output"))) {
            device.send("$A\u001b[2J\r\n");
            demo.awaitOutput("1 $A\\x1b[2J");
            assertThat(device.baudRate()).isEqualTo(115200);

            demo.terminate();

            assertThat(demo.output()).contains("1 messages from 8 bytes");
        }
    }
}

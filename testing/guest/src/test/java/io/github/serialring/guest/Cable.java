package io.github.serialring.guest;

import static io.github.serialring.testkit.Waits.eventually;

import io.github.serialring.testkit.Wire;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReference;

/** The far end of something in the emulator. It is always read, since a full socket would stop the whole machine. */
final class Cable {
    private final SocketChannel socket;
    private final StringBuffer received = new StringBuffer();
    private volatile boolean ended;

    Cable(Path path) {
        AtomicReference<SocketChannel> connected = new AtomicReference<>();
        eventually().ignoreExceptions().until(() -> {
            connected.set(SocketChannel.open(UnixDomainSocketAddress.of(path)));
            return true;
        });
        socket = connected.get();
        Thread listener = new Thread(this::listen, path.getFileName().toString());
        listener.setDaemon(true);
        listener.start();
    }

    void send(String bytes) {
        try {
            socket.write(ByteBuffer.wrap(Wire.bytes(bytes)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** All that has come since it was last forgotten. */
    String received() {
        return received.toString();
    }

    void forget() {
        received.setLength(0);
    }

    String takeLine(Duration patience) {
        eventually().atMost(patience).until(() -> ended || received.indexOf("\n") >= 0);
        int end = received.indexOf("\n");
        if (end < 0) {
            throw new IllegalStateException("the emulator has ended");
        }
        String line = received.substring(0, end);
        received.delete(0, end + 1);
        return line;
    }

    private void listen() {
        ByteBuffer buffer = ByteBuffer.allocate(1 << 16);
        try {
            while (socket.read(buffer.clear()) >= 0) {
                received.append(Wire.text(Arrays.copyOf(buffer.array(), buffer.position())));
            }
        } catch (IOException e) {
            received.append(e);
        }
        ended = true;
    }
}

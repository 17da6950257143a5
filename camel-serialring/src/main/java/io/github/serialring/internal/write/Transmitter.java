package io.github.serialring.internal.write;

import io.github.serialring.framing.internal.Framing;
import io.github.serialring.internal.buffer.Received;
import io.github.serialring.internal.concurrent.Deadline;
import io.github.serialring.internal.counters.Counters;
import io.github.serialring.internal.counters.Counters.Counter;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A port's writing side, across reconnects. Any thread may write, and requests take turns. */
public final class Transmitter {
    /** What writing needs of the reader that keeps the port open. */
    public interface Line {
        /** Waits out the first attempt to open, and throws the reason if the port is not open. */
        Writer awaitWriter(Deadline deadline) throws IOException;

        Framing framing();

        /** Has the bytes read that piled up before the open, or during a suspension or a {@code readDelay}. */
        void catchUp();

        /** Whether a full ring keeps the port from being read. */
        boolean isBlocked();
    }

    private final String port;
    private final Counters counters;
    private final Supplier<@Nullable Line> reader;

    /** Fair, so that no requester starves. */
    private final ReentrantLock turn = new ReentrantLock(true);

    private volatile @Nullable Request request;

    public Transmitter(String port, Counters counters, Supplier<@Nullable Line> reader) {
        this.port = port;
        this.counters = counters;
        this.reader = reader;
    }

    /** The request that waits for its reply, if any. */
    public @Nullable Request request() {
        return request;
    }

    /** Returns when the body has been written. */
    public void write(byte[] body, Controls controls, WriteSettings options) throws IOException {
        Line line = line();
        write(line, options.message(body, controls, line.framing()), controls, options, null);
    }

    /** Writes, and waits for the reply, which is null for a broadcast. The wait for a turn is bounded by the write timeout. */
    public @Nullable Received request(byte[] body, Controls controls, WriteSettings options)
            throws IOException, TimeoutException {
        try {
            if (!turn.tryLock(options.writeTimeoutMillis(), TimeUnit.MILLISECONDS)) {
                throw failedWrite(new IOException(
                        "other requests took up the writeTimeout of " + options.writeTimeoutMillis() + " ms"));
            }
            try {
                return requestInTurn(line(), body, controls, options);
            } finally {
                request = null;
                turn.unlock();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("Interrupted during a request to port " + port);
        }
    }

    private @Nullable Received requestInTurn(Line line, byte[] body, Controls controls, WriteSettings options)
            throws IOException, InterruptedException, TimeoutException {
        byte[] bytes = options.message(body, controls, line.framing());
        Request asked = new Request(bytes, options, line.framing().dialect());
        request = asked;
        write(line, bytes, controls, options, asked);
        try {
            return asked.awaitReply(options.requestTimeoutMillis());
        } catch (TimeoutException e) {
            counters.add(Counter.REQUEST_TIMEOUTS, 1);
            throw new TimeoutException("port " + port + " "
                    + (line.isBlocked()
                            ? "is not being read, because its consumer's ring is full and overflow=wait"
                            : e.getMessage()));
        } catch (IOException e) {
            throw new IOException("A request to port " + port + " failed: " + e.getMessage(), e);
        }
    }

    private void write(Line line, byte[] bytes, Controls controls, WriteSettings options, @Nullable Request asked)
            throws IOException {
        try {
            Writer writer = line.awaitWriter(Deadline.inMillis(options.writeTimeoutMillis()));
            if (asked != null) {
                // What came before this write must not pass for its reply.
                line.catchUp();
            }
            writer.write(bytes, controls, options, asked);
        } catch (IOException e) {
            throw failedWrite(e);
        }
    }

    private Line line() throws IOException {
        Line line = reader.get();
        if (line == null) {
            throw failedWrite(new IOException("no started endpoint uses it"));
        }
        return line;
    }

    private IOException failedWrite(IOException cause) {
        counters.add(Counter.FAILED_WRITES, 1);
        return new IOException("Cannot write to port " + port + ": " + cause.getMessage(), cause);
    }
}

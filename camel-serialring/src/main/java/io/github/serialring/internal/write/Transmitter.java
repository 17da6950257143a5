package io.github.serialring.internal.write;

import io.github.serialring.internal.buffer.Received;
import io.github.serialring.internal.concurrent.Deadline;
import io.github.serialring.internal.counters.Counters;
import io.github.serialring.internal.counters.Counters.Counter;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.concurrent.ExecutionException;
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

        /** Has the bytes read that piled up during a suspension. */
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

    /** Returns when the bytes have been written. */
    public void write(byte[] bytes, Controls controls, WriteSettings options) throws IOException {
        write(bytes, controls, options, null);
    }

    /** Writes, and waits for the reply. The wait for a turn is bounded by the write timeout. */
    public Received request(byte[] bytes, Controls controls, WriteSettings options)
            throws IOException, TimeoutException {
        try {
            if (!turn.tryLock(options.writeTimeoutMillis(), TimeUnit.MILLISECONDS)) {
                throw failedWrite(new IOException(
                        "other requests took up the writeTimeout of " + options.writeTimeoutMillis() + " ms"));
            }
            try {
                return requestInTurn(bytes, controls, options);
            } finally {
                request = null;
                turn.unlock();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("Interrupted during a request to port " + port);
        }
    }

    private Received requestInTurn(byte[] bytes, Controls controls, WriteSettings options)
            throws IOException, InterruptedException, TimeoutException {
        Request asked = new Request(options.replyPattern(), options.replyCharset());
        request = asked;
        write(bytes, controls, options, asked);
        try {
            return asked.awaitReply(options.requestTimeoutMillis());
        } catch (TimeoutException e) {
            counters.add(Counter.REQUEST_TIMEOUTS, 1);
            Line line = reader.get();
            throw new TimeoutException("port " + port
                    + (line != null && line.isBlocked()
                            ? " is not being read, because its consumer's ring is full and overflow=wait"
                            : " gave no reply"));
        } catch (ExecutionException e) {
            Throwable cause = e.getCause() == null ? e : e.getCause();
            throw new IOException("A request to port " + port + " failed: " + cause.getMessage(), cause);
        }
    }

    private void write(byte[] bytes, Controls controls, WriteSettings options, @Nullable Request asked)
            throws IOException {
        Line line = reader.get();
        try {
            if (line == null) {
                throw new IOException("no started endpoint uses it");
            }
            if (asked != null) {
                // What came before this write must not pass for its reply.
                line.catchUp();
            }
            line.awaitWriter(Deadline.inMillis(options.writeTimeoutMillis())).write(bytes, controls, options, asked);
        } catch (IOException e) {
            throw failedWrite(e);
        }
    }

    private IOException failedWrite(IOException cause) {
        counters.add(Counter.FAILED_WRITES, 1);
        return new IOException("Cannot write to port " + port + ": " + cause.getMessage(), cause);
    }
}

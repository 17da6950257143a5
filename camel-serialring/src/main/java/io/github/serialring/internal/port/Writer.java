package io.github.serialring.internal.port;

import io.github.serialring.internal.link.Link;
import io.github.serialring.internal.port.Counters.Event;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;

/**
 * Writes to one connection, one whole message at a time. It has a thread of its own because a write to a serial port
 * cannot time out; the only way to free a stuck one is to close the port.
 */
final class Writer {
    private static final int MOST_WAITING = 1024;
    private static final int IDLE_THREAD_SECONDS = 60;

    /** Runs on the writing thread just before the bytes go out. */
    interface Preparation {
        void run() throws IOException;
    }

    private final Link link;
    private final Counters counters;
    private final Deadline settled;
    private final Consumer<IOException> breakConnection;
    private final ThreadPoolExecutor thread;
    private volatile boolean closed;

    Writer(Link link, Counters counters, Threads threads, int settleMillis, Consumer<IOException> breakConnection) {
        this.link = link;
        this.counters = counters;
        this.breakConnection = breakConnection;
        settled = Deadline.inMillis(settleMillis);
        thread = new ThreadPoolExecutor(
                1,
                1,
                IDLE_THREAD_SECONDS,
                TimeUnit.SECONDS,
                new LinkedBlockingQueue<>(MOST_WAITING),
                work -> threads.create("writer", work));
        thread.allowCoreThreadTimeOut(true);
    }

    /** Queues a write that nobody waits for. If it fails the connection breaks, which is reported. */
    void writeLater(byte[] bytes, Preparation preparation) throws IOException {
        submit(new Write(bytes, preparation));
    }

    /** The timeout starts once the settle delay is over. */
    void write(byte[] bytes, int timeoutMillis, Preparation preparation) throws IOException {
        Write write = new Write(bytes, preparation);
        submit(write);
        try {
            write.done.get(settled.nanosLeft() + TimeUnit.MILLISECONDS.toNanos(timeoutMillis), TimeUnit.NANOSECONDS);
        } catch (ExecutionException e) {
            throw new IOException(
                    e.getCause() == null ? e.getMessage() : e.getCause().getMessage(), e.getCause());
        } catch (InterruptedException e) {
            write.withdraw();
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("the caller was interrupted");
        } catch (TimeoutException e) {
            if (write.withdraw()) {
                throw new IOException("earlier writes took up the writeTimeout of " + timeoutMillis + " ms", e);
            }
            IOException stuck = new IOException("a write did not finish within the writeTimeout of " + timeoutMillis
                    + " ms and may have been sent in part. Check flowControl, or allow more time");
            breakConnection.accept(stuck);
            throw stuck;
        }
    }

    /** Fails the writes that have not begun. */
    void close() {
        closed = true;
        thread.shutdown();
    }

    /** After the link is closed: its handle must not be reused while a write could still go to it. */
    void awaitEnd(Deadline deadline) {
        deadline.await(thread::isTerminated);
    }

    private void submit(Write write) throws IOException {
        try {
            thread.execute(write);
        } catch (RejectedExecutionException e) {
            throw new IOException(closed ? "it was disconnected" : MOST_WAITING + " writes are waiting already", e);
        }
    }

    private final class Write implements Runnable {
        final CompletableFuture<Boolean> done = new CompletableFuture<>();
        private final AtomicBoolean taken = new AtomicBoolean();
        private final byte[] bytes;
        private final Preparation preparation;

        Write(byte[] bytes, Preparation preparation) {
            this.bytes = bytes;
            this.preparation = preparation;
        }

        /** Returns false if the write has begun. */
        boolean withdraw() {
            thread.remove(this);
            return !taken.getAndSet(true);
        }

        @Override
        public void run() {
            settled.await(() -> closed);
            if (taken.getAndSet(true)) {
                return;
            }
            try {
                if (closed) {
                    throw new IOException("it was disconnected");
                }
                preparation.run();
                send();
                done.complete(true);
            } catch (IOException | RuntimeException e) {
                done.completeExceptionally(e);
            }
        }

        private void send() throws IOException {
            try {
                link.write(bytes);
            } catch (IOException e) {
                breakConnection.accept(new IOException("a write failed: " + e.getMessage(), e));
                throw e;
            }
            counters.add(Event.WRITTEN_MESSAGES, 1);
            counters.add(Event.WRITTEN_BYTES, bytes.length);
        }
    }
}

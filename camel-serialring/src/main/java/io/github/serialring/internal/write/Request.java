package io.github.serialring.internal.write;

import io.github.serialring.framing.Status;
import io.github.serialring.internal.buffer.Received;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A write that waits for its reply. */
public final class Request {
    /** The pattern runs on the thread that drains the port, so its backtracking must be bounded. */
    private static final int MOST_MATCH_STEPS = 5_000_000;

    private final CompletableFuture<Received> reply = new CompletableFuture<>();

    private final @Nullable Pattern pattern;
    private final Charset charset;
    private volatile long firstPosition = Long.MAX_VALUE;

    Request(@Nullable Pattern pattern, Charset charset) {
        this.pattern = pattern;
        this.charset = charset;
    }

    /** Called just before the write: a message that began earlier cannot be its reply. */
    void acceptFrom(long position) {
        firstPosition = position;
    }

    /** {@code position} is how many bytes of the connection came before the message. */
    public boolean mayBeAnsweredBy(long position, Status status) {
        return position >= firstPosition && status.isValid() && !reply.isDone();
    }

    /** Returns whether the message was taken as the reply. */
    public boolean offer(Received message) {
        return matches(message.body()) && reply.complete(message);
    }

    public void fail(IOException failure) {
        reply.completeExceptionally(failure);
    }

    Received awaitReply(int timeoutMillis) throws InterruptedException, ExecutionException, TimeoutException {
        try {
            return reply.get(timeoutMillis, TimeUnit.MILLISECONDS);
        } catch (TimeoutException e) {
            // Ending the future, not just giving up on it, decides the race with a reply that comes just now.
            if (reply.cancel(false)) {
                throw e;
            }
            return reply.get();
        }
    }

    private boolean matches(byte[] body) {
        if (pattern == null) {
            return true;
        }
        try {
            return pattern.matcher(new MeteredText(new String(body, charset))).find();
        } catch (IllegalStateException | StackOverflowError e) {
            reply.completeExceptionally(new IllegalArgumentException("replyPattern " + pattern
                    + " is too costly on a message of " + body.length + " bytes; simplify it"));
            return false;
        }
    }

    private static final class MeteredText implements CharSequence {
        private final String text;
        private int steps;

        MeteredText(String text) {
            this.text = text;
        }

        @Override
        public char charAt(int index) {
            if (++steps > MOST_MATCH_STEPS) {
                throw new IllegalStateException("too many steps");
            }
            return text.charAt(index);
        }

        @Override
        public int length() {
            return text.length();
        }

        @Override
        public CharSequence subSequence(int start, int end) {
            return text.subSequence(start, end);
        }

        @Override
        public String toString() {
            return text;
        }
    }
}

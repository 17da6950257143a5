package io.github.serialring.internal.port;

import java.nio.charset.Charset;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The checked options of one producer. */
@SuppressWarnings("ArrayRecordComponent") // never changed or compared
public record WriteSettings(
        byte[] suffix,
        int writeTimeoutMillis,
        boolean suppressEcho,
        boolean sync,
        int requestTimeoutMillis,
        @Nullable Pattern replyPattern,
        Charset replyCharset) {}

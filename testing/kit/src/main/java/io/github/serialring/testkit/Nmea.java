package io.github.serialring.testkit;

import java.util.Locale;

/** Made-up NMEA sentences with correct checksums. */
public final class Nmea {
    private Nmea() {}

    public static String sentence(String fields) {
        return String.format(Locale.ROOT, "$%s*%02X\r\n", fields, fields.chars().reduce(0, (a, b) -> a ^ b));
    }

    /** A 74-byte position report whose time field is {@code number}. */
    public static String numbered(long number) {
        return sentence(
                String.format(Locale.ROOT, "GPGGA,%09d,5231.1200,N,01324.3000,E,1,09,0.90,34.50,M,44.6,M,,0", number));
    }
}

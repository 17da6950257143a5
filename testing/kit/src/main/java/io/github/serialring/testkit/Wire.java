package io.github.serialring.testkit;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.HexFormat;
import java.util.Locale;

/**
 * Builds made-up messages of the binary and checksummed protocols. Bytes are held as Latin-1 text, which is easy to
 * join and compare. The CRCs go bit by bit and share no code with the component's.
 */
public final class Wire {
    private Wire() {}

    public static String hex(String digits) {
        return text(HexFormat.of().parseHex(digits.replace(" ", "")));
    }

    public static String text(byte[] bytes) {
        return new String(bytes, ISO_8859_1);
    }

    public static byte[] bytes(String text) {
        return text.getBytes(ISO_8859_1);
    }

    public static String ubx(int messageClass, int id, String payload) {
        String covered = little(messageClass, 1) + little(id, 1) + little(payload.length(), 2) + payload;
        int a = 0;
        int b = 0;
        for (int i = 0; i < covered.length(); i++) {
            a += covered.charAt(i);
            b += a;
        }
        return hex("b562") + covered + little(a, 1) + little(b, 1);
    }

    public static String rtcm3(int type, String rest) {
        String covered = hex("d3") + big(2 + rest.length(), 2) + big(type << 4, 2) + rest;
        return covered + big(straightCrc(24, 0x864CFB, covered), 3);
    }

    public static String sbf(int id, String body) {
        String padded = body + "\0".repeat(-body.length() & 3);
        String covered = little(id, 2) + little(8 + padded.length(), 2) + padded;
        return "$@" + little(straightCrc(16, 0x1021, covered), 2) + covered;
    }

    public static String oemAscii(char marker, String content) {
        return String.format(Locale.ROOT, "%c%s*%08x\r\n", marker, content, reflectedCrc(0xEDB88320, 0, content));
    }

    public static String novatelLong(int id, String body) {
        return withOemCrc(
                hex("aa44121c") + little(id, 2) + hex("0020") + little(body.length(), 2) + "\0".repeat(18) + body);
    }

    public static String novatelShort(int id, String body) {
        return withOemCrc(hex("aa4413") + little(body.length(), 1) + little(id, 2) + "\0".repeat(6) + body);
    }

    public static String unicoreBinary(int id, String body) {
        return withOemCrc(hex("aa44b561") + little(id, 2) + little(body.length(), 2) + "\0".repeat(16) + body);
    }

    public static String dsmr(String lines) {
        String covered = "/XYZ5\\2TEST-METER\r\n\r\n" + lines + "!";
        return String.format(Locale.ROOT, "%s%04X\r\n", covered, reflectedCrc(0xA001, 0, covered));
    }

    public static String modbus(String frame) {
        return frame + little(reflectedCrc(0xA001, 0xFFFF, frame), 2);
    }

    public static String withXmodemCrc(String covered) {
        return covered + big(straightCrc(16, 0x1021, covered), 2);
    }

    public static String big(int value, int size) {
        return new StringBuilder(little(value, size)).reverse().toString();
    }

    public static String little(int value, int size) {
        StringBuilder bytes = new StringBuilder();
        for (int i = 0; i < size; i++) {
            bytes.append((char) ((value >>> (8 * i)) & 0xFF));
        }
        return bytes.toString();
    }

    private static String withOemCrc(String covered) {
        return covered + little(reflectedCrc(0xEDB88320, 0, covered), 4);
    }

    private static int reflectedCrc(int polynomial, int initial, String data) {
        int crc = initial;
        for (int bit = 0; bit < data.length() * 8; bit++) {
            boolean carry = ((crc ^ (data.charAt(bit / 8) >> (bit % 8))) & 1) != 0;
            crc = (crc >>> 1) ^ (carry ? polynomial : 0);
        }
        return crc;
    }

    private static int straightCrc(int bits, int polynomial, String data) {
        int crc = 0;
        for (int bit = 0; bit < data.length() * 8; bit++) {
            boolean carry = (((crc >> (bits - 1)) ^ (data.charAt(bit / 8) >> (7 - bit % 8))) & 1) != 0;
            crc = ((crc << 1) ^ (carry ? polynomial : 0)) & ((1 << bits) - 1);
        }
        return crc;
    }
}

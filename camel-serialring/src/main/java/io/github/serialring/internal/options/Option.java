package io.github.serialring.internal.options;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.lang.reflect.Field;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.camel.spi.UriParam;
import org.jspecify.annotations.Nullable;

/** One option. Its only declaration is a field of the component's configuration class. */
public final class Option {
    /** The value is free text, so a leading {@code #} names no bean. In a shared option it stands for bytes. */
    @Retention(RetentionPolicy.RUNTIME)
    @Target(ElementType.FIELD)
    public @interface Literal {}

    private final Field field;
    private final boolean shared;
    private final boolean literal;

    private Option(Field field) {
        this.field = field;
        shared = field.getAnnotation(UriParam.class).label().matches(".*,(line|life|framing|ring|replay)")
                && !name().equals("requirePort");
        literal = field.isAnnotationPresent(Literal.class);
        field.setAccessible(true);
    }

    /** By name, in the order of their declaration. */
    public static Map<String, Option> declaredBy(Class<?> configuration) {
        Map<String, Option> options = new LinkedHashMap<>();
        for (Field field : configuration.getDeclaredFields()) {
            if (field.isAnnotationPresent(UriParam.class)) {
                options.put(field.getName(), new Option(field));
            }
        }
        return Collections.unmodifiableMap(options);
    }

    public String name() {
        return field.getName();
    }

    /** Whether its label makes it the port's: given on one endpoint, it applies to all that name that port. */
    boolean isShared() {
        return shared;
    }

    public boolean isLiteral() {
        return literal;
    }

    /** What the option's type accepts, for an error message. */
    public String accepted() {
        return switch (field.getType().getSimpleName()) {
            case "int", "Integer" -> "a whole number";
            case "double" -> "a number";
            case "boolean", "Boolean" -> "true or false";
            case "Duration" -> "a time such as 500 (milliseconds) or 2s";
            case "String" -> "text";
            default -> "#name of a bean that implements " + field.getType().getSimpleName();
        };
    }

    public void set(Object configuration, Object value) {
        try {
            field.set(configuration, value);
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }

    @Nullable
    Object valueIn(Object configuration) {
        try {
            return field.get(configuration);
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Converts without Camel, so a time is in milliseconds. */
    Object parse(String text) {
        return switch (field.getType().getSimpleName()) {
            case "int", "Integer" -> Integer.valueOf(text);
            case "double" -> Double.valueOf(text);
            case "boolean", "Boolean" -> Boolean.valueOf(text);
            case "Duration" -> Duration.ofMillis(Long.parseLong(text));
            default -> text;
        };
    }

    /** A form in which two spellings of one value are equal. */
    Optional<Object> meaningOf(@Nullable Object value) {
        if (shared && value instanceof String text) {
            return Optional.of(literal ? ByteBuffer.wrap(OptionValues.bytes(name(), text)) : OptionValues.bare(text));
        }
        return Optional.ofNullable(value);
    }
}

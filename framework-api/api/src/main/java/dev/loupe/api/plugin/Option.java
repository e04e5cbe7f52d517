package dev.loupe.api.plugin;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Declares a component of a part's options record. Validation and {@code loupe describe} derive from it.
 *
 * <p>A component is an {@code int}, {@code double}, {@code boolean}, {@code String}, enum (written in lower case with
 * hyphens), {@code List<Double>}, {@code Optional<Path>} (an existing file, or {@code none}), or an extension point:
 * then it holds a part of its own. The record's constructor may throw {@link IllegalArgumentException} with a message
 * for the user when values contradict each other.
 *
 * <p>A component that is a record and has no {@code @Option} is a group that several parts can declare once. Its
 * options stand in its place, so a pipeline file does not show the grouping.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.RECORD_COMPONENT)
public @interface Option {
    /** The default, as it would be written after {@code --set}. Without one the option must be given. */
    String value() default "";

    /** What it does, with its unit. */
    String doc();

    /** The lowest number allowed. */
    double min() default Double.NEGATIVE_INFINITY;

    /** The highest number allowed. */
    double max() default Double.POSITIVE_INFINITY;
}

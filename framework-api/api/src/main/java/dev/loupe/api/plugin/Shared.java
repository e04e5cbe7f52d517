package dev.loupe.api.plugin;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * On an option that holds a part: unless the user names one, it is the part in the pipeline's own slot, which is
 * written {@code pipeline}. The option's default serves only where that slot is empty or cannot meet the {@link Needs}.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.RECORD_COMPONENT)
public @interface Shared {}

package dev.keyward.schemas.codec;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * The format version that brought a kind of record, an enum's constant, or a record's component. Such a component is
 * null wherever the earlier behaviour is meant, so that a value which does not use it keeps its earlier version.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.RECORD_COMPONENT, ElementType.FIELD})
public @interface Since {
    int value();
}

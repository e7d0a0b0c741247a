package dev.keyward.schemas.codec;

import com.fasterxml.jackson.databind.JsonNode;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the lowest format version that can say a value, from each {@link Since} and {@link Versioned} within it. */
public final class FormatVersions {
    private record Part(String name, Method accessor, Type type, int since) {}

    /** Only the components that can raise a record's version. */
    private static final ClassValue<List<Part>> PARTS = new ClassValue<>() {
        @Override
        protected List<Part> computeValue(Class<?> type) {
            return !type.isRecord()
                    ? List.of()
                    : Arrays.stream(type.getRecordComponents())
                            .filter(component -> newestOf(component, new HashSet<>()) > FormatLevel.FIRST)
                            .map(FormatVersions::partOf)
                            .toList();
        }
    };

    private FormatVersions() {}

    public static int of(@Nullable Object value) {
        if (value instanceof Versioned versioned) {
            return versioned.formatVersion();
        }
        if (value instanceof Map<?, ?> map) {
            return of(map.values());
        }
        if (value instanceof Collection<?> items) {
            return items.stream().mapToInt(FormatVersions::of).max().orElse(FormatLevel.FIRST);
        }
        if (value instanceof Enum<?> constant) {
            return since(constant);
        }
        return value instanceof Record ? ofParts(value) : FormatLevel.FIRST;
    }

    /** What a record's kind and its components ask for, whatever else it asks for itself. */
    public static int ofParts(Object record) {
        int version = since(record.getClass());
        for (Part part : PARTS.get(record.getClass())) {
            Object component = read(part, record);
            if (component != null) {
                version = Math.max(version, Math.max(part.since(), of(component)));
            }
        }
        return version;
    }

    /** For JSON that sets some components of a record, such as a merge patch. */
    public static int ofPatch(JsonNode patch, Type type) {
        if (type instanceof ParameterizedType container) {
            Type[] arguments = container.getActualTypeArguments();
            return patch.valueStream()
                    .mapToInt(item -> ofPatch(item, arguments[arguments.length - 1]))
                    .max()
                    .orElse(FormatLevel.FIRST);
        }
        return PARTS.get((Class<?>) type).stream()
                .filter(part -> patch.hasNonNull(part.name()))
                .mapToInt(part -> Math.max(part.since(), ofPatch(patch.get(part.name()), part.type())))
                .max()
                .orElse(FormatLevel.FIRST);
    }

    /** The highest version that a value of this type can have. */
    static int newestOf(Class<?> type) {
        return newestOf(type, new HashSet<>());
    }

    private static int newestOf(RecordComponent component, Set<Type> seen) {
        return Math.max(since(component), newestOf(component.getGenericType(), seen));
    }

    private static int newestOf(Type type, Set<Type> seen) {
        if (type instanceof ParameterizedType container) {
            return newestOf(Arrays.stream(container.getActualTypeArguments()), seen);
        }
        if (!(type instanceof Class<?> named) || !seen.add(type)) {
            return FormatLevel.FIRST;
        }
        if (Versioned.class.isAssignableFrom(named)) {
            return FormatLevel.NEWEST;
        }
        Stream<Integer> within = named.isRecord()
                ? Arrays.stream(named.getRecordComponents()).map(component -> newestOf(component, seen))
                : named.isEnum()
                        ? Arrays.stream(named.getFields()).map(FormatVersions::since)
                        : named.isSealed()
                                ? Stream.of(newestOf(Arrays.stream(named.getPermittedSubclasses()), seen))
                                : Stream.of();
        return within.reduce(since(named), Math::max);
    }

    private static int newestOf(Stream<? extends Type> types, Set<Type> seen) {
        return types.mapToInt(type -> newestOf(type, seen)).max().orElse(FormatLevel.FIRST);
    }

    private static int since(AnnotatedElement element) {
        Since since = element.getAnnotation(Since.class);
        return since == null ? FormatLevel.FIRST : since.value();
    }

    private static int since(Enum<?> constant) {
        try {
            return since(constant.getDeclaringClass().getField(constant.name()));
        } catch (NoSuchFieldException e) {
            throw new IllegalStateException(e);
        }
    }

    private static Part partOf(RecordComponent component) {
        Method accessor = component.getAccessor();
        accessor.setAccessible(true);
        return new Part(component.getName(), accessor, component.getGenericType(), since(component));
    }

    private static @Nullable Object read(Part part, Object record) {
        try {
            return part.accessor().invoke(record);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("Cannot read " + part.name(), e);
        }
    }
}

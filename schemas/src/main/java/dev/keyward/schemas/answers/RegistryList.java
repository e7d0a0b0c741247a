package dev.keyward.schemas.answers;

import java.util.List;

/** The registries that run. They are few, so the list has no pages. */
public record RegistryList(List<Registry> registries) {
    /** One of them. {@code id} is the words that best point to it. */
    public record Registry(String id, int formatLevel) {}
}

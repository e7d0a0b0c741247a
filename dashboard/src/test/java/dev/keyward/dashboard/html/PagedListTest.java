package dev.keyward.dashboard.html;

import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.schemas.answers.Page;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class PagedListTest {
    @Test
    void aSearchGoesOnThroughEmptyPagesButNotForEver() throws InterruptedException {
        AtomicInteger calls = new AtomicInteger();

        PagedList<String> list = PagedList.search("/keys?q=x", "c0", paging -> {
            assertThat(paging.cursor()).isEqualTo("c" + calls.get());
            return new Page<>(List.of(), "c" + calls.incrementAndGet());
        });

        assertThat(new PagedList<>(list.items(), list.more(), list.searching(), false).isEmpty())
                .as("nothing found so far is not yet nothing")
                .isFalse();
        assertThat(list.searching()).isTrue();
        assertThat(list.more()).isEqualTo("/keys?q=x&cursor=c" + calls.get());
    }
}

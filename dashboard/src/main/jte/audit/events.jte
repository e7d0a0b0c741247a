@import dev.keyward.dashboard.audit.AuditEntry
@import dev.keyward.dashboard.html.Formats
@import dev.keyward.dashboard.html.Urls
@import java.util.List
@param List<AuditEntry> events
@param boolean withSubject = true
@for(var event : events)
  <li class="${event.tone()}">
    <p>
      <strong>${event.title()}</strong>
      @if(withSubject && event.keyName() != null)
        @if(event.linked())<a href="${event.keyUrl()}"><bdi>${event.keyName()}</bdi></a>@else<code>${event.keyName()}</code>@endif
      @endif
      @if(withSubject && event.owner() != null)
        <span class="hint">for</span>
        @if(event.linked())<a class="quiet" href="${Urls.owner(event.space(), event.owner())}"><bdi>${event.owner()}</bdi></a>@else<bdi>${event.owner()}</bdi>@endif
      @endif
    </p>
    <time class="hint" datetime="${event.time().toString()}" data-moment>${Formats.moment(event.time())}</time>
    @for(var difference : event.differences())
      <p class="detail"><code>${difference.field()}</code> from <del><bdi>${difference.before()}</bdi></del> to <ins><bdi>${difference.after()}</bdi></ins></p>
    @endfor
    @if(!event.note().isEmpty())
      <p class="detail"><bdi>${event.note()}</bdi></p>
    @endif
    <p class="detail hint">
      By <a class="quiet" href="${event.actorUrl()}"><bdi>${event.by()}</bdi></a>@if(event.linkBy() != null), through a link by <a class="quiet" href="${event.viaUrl()}"><bdi>${event.linkBy()}</bdi></a>@endif@if(event.actor().address() != null), from ${event.actor().address()}@endif
      · <code>${event.data().requestId()}</code>
    </p>
  </li>
@endfor

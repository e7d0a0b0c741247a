@import dev.keyward.dashboard.html.Formats
@import dev.keyward.schemas.selfservice.OwnAccess
@import java.util.List
@param List<OwnAccess.LimitLeft> limits
@for(var limit : limits)
  <dt>${Formats.limits(List.of(limit.rule()))}</dt>
  <dd>${Formats.number(limit.remaining())} left @if(!limit.rule().slides())<span class="hint">until @template.parts.moment(time = limit.resetAt())</span>@endif</dd>
@endfor

@import dev.keyward.dashboard.forms.Setting
@import dev.keyward.dashboard.html.Formats
@import dev.keyward.schemas.fields.FieldKind
@import dev.keyward.schemas.keys.RateLimit
@import java.util.List
@param List<Setting> settings
@param List<RateLimit> spaceLimits
@param String source = "the space"
@for(var setting : settings)
  @if(setting.is(FieldKind.SCOPES))
    <dt>${setting.shortLabel()}</dt><dd>@template.parts.scopes(scopes = setting.words())</dd>
  @elseif(setting.is(FieldKind.EXPIRY))
    <dt>${setting.shortLabel()}</dt><dd>@if(setting.time() == null)Never@else@template.parts.moment(time = setting.time())@endif</dd>
  @elseif(setting.is(FieldKind.LIMITS))
    <dt>${setting.shortLabel()}</dt><dd>${Formats.limits(setting.limits(), spaceLimits, source)}</dd>
  @elseif(setting.is(FieldKind.ADDRESSES))
    <dt>${setting.shortLabel()}</dt><dd>@if(setting.value() == null)Anywhere@else@template.parts.scopes(scopes = setting.words())@endif</dd>
  @elseif(!setting.text().isEmpty())
    <dt>${setting.shortLabel()}</dt><dd>@if(setting.is(FieldKind.META))<pre>${setting.text()}</pre>@else<bdi>${setting.text()}</bdi>@endif</dd>
  @endif
@endfor

@import dev.keyward.dashboard.reference.ApiReference
@import java.util.List
@param List<ApiReference.Field> fields
@if(!fields.isEmpty())
  <dl class="fields">
    @for(var field : fields)
      <dt><code>${field.name()}</code>@if(field.required()) <span class="required">required</span>@endif</dt>
      <dd><span class="hint">${field.type()}</span> @template.reference.prose(text = field.description())</dd>
    @endfor
  </dl>
@endif

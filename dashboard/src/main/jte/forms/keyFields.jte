@import dev.keyward.dashboard.forms.SettingsForm
@param SettingsForm form
@template.forms.inputs(form = form, settings = form.unfolded())
<details class="extra">
  <summary>${form.foldedTitle()}</summary>
  @template.forms.inputs(form = form, settings = form.folded())
</details>

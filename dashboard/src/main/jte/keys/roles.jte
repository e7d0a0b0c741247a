@import dev.keyward.dashboard.forms.AdminRole
@import dev.keyward.dashboard.html.PageFrame
@import java.util.List
@param List<PageFrame.SpaceLink> spaces
<fieldset class="stack" id="roles">
  <legend>Role</legend>
  <div class="choices">
    @for(var role : AdminRole.ALL)
      <label>
        <input type="radio" name="role" value="${role.scopes()}">
        <span>${role.name()}</span>
        <span class="hint">${role.description()}</span>
      </label>
    @endfor
  </div>
  <label class="field">In the space
    <select name="roleSpace">
      <option value="*">Every space</option>
      @for(var space : spaces)
        <option value="${space.id()}">${space.id()}</option>
      @endfor
    </select>
  </label>
</fieldset>

import { dressCode } from './code.js';
import { find, whenNear } from './dom.js';
import { steadyJumps } from './jumps.js';
import { setUpSearch } from './search.js';
import { setUpSidebar, showMenu } from './sidebar.js';
import { restoreTheme, switchTheme } from './theme.js';
import { offerUnfolding } from './unfolding.js';

// Controls that need this script stay hidden until it has run.
document.documentElement.classList.add('scripted');
restoreTheme();

document.addEventListener('DOMContentLoaded', () => {
  find('.theme').addEventListener('click', switchTheme);
  steadyJumps();
  setUpSidebar();
  setUpSearch(() => showMenu(true));
  whenNear((article) => {
    article.querySelectorAll('pre').forEach(dressCode);
    offerUnfolding(article);
  });
});

const FRAMES = 4;

/** After a jump the articles nearby get their real heights, and not every browser keeps the target in place. */
export function steadyJumps(): void {
  const align = (framesLeft: number): void => {
    requestAnimationFrame(() => {
      document.querySelector(':target')?.scrollIntoView();
      if (framesLeft > 1) align(framesLeft - 1);
    });
  };
  document.addEventListener('click', ({ target, ctrlKey, metaKey }) => {
    if ((target as Element).closest('a[href^="#"]') && !ctrlKey && !metaKey) align(FRAMES);
  });
}

import '@mantine/spotlight/styles.layer.css';
import { Text } from '@mantine/core';
import { createSpotlightStore, Spotlight, useSpotlight } from '@mantine/spotlight';
import { IconSearch } from '@tabler/icons-react';
import { type ReactNode, useEffect, useState } from 'react';
import { ProblemAlert } from '../../ui/ProblemAlert';
import { useFocusReturn } from '../../ui/use-focus-return';
import { useCommands } from './commands';
import classes from './palette.module.css';

const LIST = 'palette-commands';

/**
 * Spotlight marks its selection in the DOM, and only when the search changes. Results from the server come
 * later than that, so the selection is rendered from its store instead, which screen readers need too.
 */
export function Palette({ onClose }: { onClose: () => void }): ReactNode {
  const [store] = useState(() => {
    const created = createSpotlightStore();
    created.updateState((state) => ({ ...state, opened: true, selected: 0 }));
    return created;
  });
  const { query, selected } = useSpotlight(store);
  const { commands, isSearching, error } = useCommands(query);
  const position = Math.max(0, Math.min(selected, commands.length - 1));
  const current = commands[position];
  useFocusReturn();
  useEffect(() => {
    for (const [index, option] of document.querySelectorAll(`#${LIST} [data-action]`).entries())
      option.toggleAttribute('data-selected', index === position);
  });

  return (
    <Spotlight.Root
      store={store}
      shortcut={null}
      centered={false}
      returnFocus={false}
      zIndex={450}
      overlayProps={{ backgroundOpacity: 0.4 }}
      attributes={{ content: { 'aria-label': 'Command palette' } }}
      classNames={{ action: classes.command, actionsGroup: classes.group }}
      onSpotlightClose={onClose}
    >
      <Spotlight.Search
        role="combobox"
        aria-label="Search pages and commands"
        aria-expanded={current !== undefined}
        aria-controls={current && `${LIST}-options`}
        aria-activedescendant={current && `${LIST}-${position}`}
        placeholder="Search pages and commands"
        size="md"
        maxLength={200}
        leftSection={<IconSearch size={18} aria-hidden />}
        classNames={{ input: classes.search }}
      />
      <Spotlight.ActionsList id={LIST} mah="min(480px, 64dvh)">
        {current !== undefined && (
          <div id={`${LIST}-options`} role="listbox" aria-label="Results">
            {[...new Set(commands.map(({ group }) => group))].map((group) => (
              <Spotlight.ActionsGroup key={group} label={group} role="group" aria-label={group}>
                {commands.map(
                  (command, index) =>
                    command.group === group && (
                      <Spotlight.Action
                        key={command.key}
                        renderRoot={(props) => <button {...props} type="button" id={`${LIST}-${index}`} />}
                        role="option"
                        aria-selected={index === position}
                        onClick={() => void command.run()}
                      >
                        <command.icon size={18} stroke={1.5} aria-hidden />
                        <span>{command.label}</span> <small>{command.hint}</small>
                      </Spotlight.Action>
                    ),
                )}
              </Spotlight.ActionsGroup>
            ))}
          </div>
        )}
        <ProblemAlert error={error} />
        <Text role="status" size="sm" c="dimmed" ta="center" p={current === undefined ? 'lg' : 0}>
          {current === undefined && (isSearching ? 'Searching…' : 'Nothing matches.')}
        </Text>
      </Spotlight.ActionsList>
    </Spotlight.Root>
  );
}

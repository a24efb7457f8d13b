//! The file dialog, in the board's own type and icons. It is drawn in the window, so it works by
//! touch and on a machine with no desktop.

use std::path::{Path, PathBuf};

use bevy_egui::egui;
use bevy_egui::egui::{Align2, vec2};
use egui_file_dialog::{
    DialogState, FileDialog, FileDialogConfig, FileDialogLabels, Filter, KeyBinding, OpeningMode,
};
use poncelet_core::i18n::tr;

use crate::ui::widgets::{glyph, keypad};

/// The dialog opens a folder only at a double click or a key. This one, which no keyboard has, is pressed for a finger.
const OPEN_FOLDER: egui::Key = egui::Key::F35;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Purpose {
    Open,
    Run,
    /// To lie under the figure.
    Picture,
    Mesh,
    Save,
    Export(poncelet_io::export::Format),
}

pub(crate) struct Browser {
    pub purpose: Purpose,
    dialog: FileDialog,
    /// A finger has tapped a folder, which is not yet open.
    is_entering: bool,
    /// That of the selected entry, if a finger chose it.
    row: Option<egui::Id>,
    /// egui would show a new list as far down as the last was scrolled.
    has_new_list: bool,
}

impl Browser {
    /// Starts in the folder of `beside`, and offers its name.
    pub fn new(purpose: Purpose, beside: &Path) -> Self {
        let (title, extensions) = match purpose {
            Purpose::Open => ("Open a figure", vec!["ron", "pon", "rhai", "ggb", "ggt", "stl", "obj"]),
            Purpose::Mesh => ("Add a solid from a file", vec!["stl", "obj"]),
            Purpose::Run => ("Add to this figure", vec!["pon", "rhai", "ron", "ggb", "ggt"]),
            Purpose::Picture => ("Put a picture under the figure", vec!["png", "jpg", "jpeg"]),
            Purpose::Save => ("Save the figure", vec!["ron"]),
            Purpose::Export(format) => ("Export the figure", vec![format.extension()]),
        };
        let mut config = dressed();
        config.title = Some(tr(title));
        config.keybindings.submit.push(KeyBinding::key(OPEN_FOLDER));
        if let Some(folder) = std::path::absolute(beside).ok().as_deref().and_then(Path::parent) {
            config.initial_directory = folder.into();
        }
        config.default_file_name =
            beside.with_extension(extensions[0]).file_name().unwrap_or_default().to_string_lossy().into();
        let fits = move |path: &Path| {
            path.extension()
                .is_some_and(|own| extensions.iter().any(|wanted| own.eq_ignore_ascii_case(wanted)))
        };
        let mut dialog = FileDialog::with_config(config);
        if matches!(purpose, Purpose::Open | Purpose::Run | Purpose::Picture | Purpose::Mesh) {
            let name = &match purpose {
                Purpose::Picture => tr!("Pictures"),
                Purpose::Mesh => tr!("Meshes"),
                _ => tr!("Figures"),
            };
            dialog = dialog.add_file_filter(name, Filter::new(fits)).default_file_filter(name);
            dialog.pick_file();
        } else {
            dialog.save_file();
        }
        Self { purpose, dialog, is_entering: false, row: None, has_new_list: true }
    }

    /// Once it has closed: the path that was chosen, if any.
    pub fn show(&mut self, egui: &egui::Context, keypad: Option<egui::Rect>) -> Option<Option<PathBuf>> {
        let taken = keypad.map_or(0.0, |keypad| egui.content_rect().bottom() - keypad.top());
        // A low window has no room for it above a keypad.
        let has_title = egui.content_rect().height() >= 700.0;
        let size = (egui.content_rect().size() - vec2(64.0, if has_title { 92.0 } else { 24.0 } + taken))
            .min(vec2(860.0, 560.0));
        let config = self.dialog.config_mut();
        config.title_bar = has_title;
        config.anchor = Some((Align2::CENTER_CENTER, vec2(0.0, -taken / 2.0)));
        (config.default_size, config.min_size, config.max_size) = (size, size, Some(size));
        // It writes the chosen name in the colour of a selection's background, so that must be strong.
        let usual = egui.global_style();
        egui.global_style_mut(|style| {
            let visuals = &mut style.visuals;
            visuals.selection.bg_fill =
                std::mem::replace(&mut visuals.selection.stroke.color, visuals.window_fill);
        });
        self.update(egui);
        egui.set_global_style(usual);
        match self.dialog.state() {
            DialogState::Open => None,
            DialogState::Picked(path) => Some(Some(path.clone())),
            _ => Some(None),
        }
    }

    /// The folder that is open, and the entry that is selected.
    fn place(&mut self) -> (Option<PathBuf>, Option<PathBuf>) {
        (
            self.dialog.storage_mut().last_visited_dir.clone(),
            self.dialog.selected_entry().map(|own| own.to_path_buf()),
        )
    }

    fn update(&mut self, egui: &egui::Context) {
        if std::mem::take(&mut self.has_new_list) {
            egui.data_mut(|data| data.remove_by_type::<egui::scroll_area::State>());
        }
        if self.is_entering {
            egui.input_mut(|input| input.events.extend(keypad::press(OPEN_FOLDER, egui::Modifiers::NONE)));
        }
        let (folder, selected) = self.place();
        self.dialog.update(egui);
        let (new_folder, new_selected) = self.place();
        let tapped = egui
            .interaction_snapshot(|seen| seen.clicked)
            .filter(|_| egui.input(|own| own.has_touch_screen()));
        if new_selected != selected {
            self.row = tapped;
        }
        // A folder stays selected when it is open, and then the key would save.
        let is_listed = new_selected.is_some_and(|own| own.is_dir() && own.parent() == new_folder.as_deref());
        self.is_entering = is_listed
            && (self.is_entering || (tapped.is_some() && tapped == self.row && new_folder == folder))
            && egui.memory(egui::Memory::focused).is_none();
        self.has_new_list = new_folder != folder;
        if self.is_entering || self.has_new_list {
            egui.request_repaint();
        }
    }
}

fn dressed() -> FileDialogConfig {
    let with = |icon: char, words: &str| format!("{icon}  {}", tr(words));
    let labels = FileDialogLabels {
        reload: tr!("Reload"),
        working_directory: tr!("Go to the working folder"),
        home_dir: with(glyph::HOUSE, "Home"),
        desktop_dir: with(glyph::FOLDER, "Desktop"),
        documents_dir: with(glyph::FOLDER, "Documents"),
        downloads_dir: with(glyph::FOLDER, "Downloads"),
        audio_dir: with(glyph::FOLDER, "Audio"),
        pictures_dir: with(glyph::FOLDER, "Pictures"),
        videos_dir: with(glyph::FOLDER, "Videos"),
        open_button: tr!("Open"),
        save_button: tr!("Save"),
        cancel_button: tr!("Cancel"),
        overwrite: tr!("Replace"),
        overwrite_file_modal_text: tr!("is already there. Replace it?"),
        file_filter_all_files: tr!("All files"),
        heading_places: tr!("Places"),
        heading_devices: tr!("Devices"),
        heading_removable_devices: tr!("Removable devices"),
        selected_file: tr!("Selected file:"),
        file_name: tr!("File name:"),
        cancel: tr!("Cancel"),
        save_extension_any: tr!("Any"),
        err_empty_folder_name: tr!("The folder needs a name"),
        err_empty_file_name: tr!("The file needs a name"),
        err_directory_exists: tr!("A folder of that name is already there"),
        err_file_exists: tr!("A file of that name is already there"),
        ..FileDialogLabels::default()
    };
    FileDialogConfig {
        labels,
        opening_mode: OpeningMode::AlwaysInitialDir,

        load_via_thread: false,
        resizable: false,
        movable: false,
        show_pinned_folders: false,
        show_forward_button: false,
        show_menu_button: false,
        show_reload_button: false,
        // Its field is always black.
        show_search: false,
        directory_separator: "›".into(),
        err_icon: glyph::TRIANGLE_ALERT.into(),
        warn_icon: glyph::TRIANGLE_ALERT.into(),
        default_file_icon: glyph::FILE.into(),
        default_folder_icon: glyph::FOLDER.into(),
        pinned_icon: glyph::PIN.into(),
        device_icon: glyph::HARD_DRIVE.into(),
        removable_device_icon: glyph::HARD_DRIVE.into(),
        parent_directory_icon: glyph::ARROW_UP.into(),
        back_icon: glyph::ARROW_LEFT.into(),
        forward_icon: glyph::ARROW_RIGHT.into(),
        new_folder_icon: glyph::FOLDER_PLUS.into(),
        menu_icon: glyph::MENU.into(),
        search_icon: glyph::SEARCH.into(),
        path_edit_icon: glyph::PENCIL.into(),
        ..FileDialogConfig::default()
    }
}

//! The file dialog, in the app's own fonts and icons. It is drawn inside the window, so it works by touch
//! and on a machine with no desktop.

use std::path::{Path, PathBuf};

use bevy_egui::egui;
use bevy_egui::egui::{Align2, vec2};
use egui_file_dialog::{
    DialogState, FileDialog, FileDialogConfig, FileDialogLabels, Filter, KeyBinding, OpeningMode,
};
use poncelet_core::i18n::tr;

use crate::ui::panels::keypad;
use crate::ui::widgets::glyph;

/// The dialog opens a folder only at a double click or a key. This key, which no keyboard has, is sent when
/// a finger taps a folder.
const OPEN_FOLDER: egui::Key = egui::Key::F35;

/// What a file is being chosen for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum FilePurpose {
    Open,
    /// A script or a program that adds to the figure.
    Run,
    /// A picture to lie under the figure.
    Picture,
    Mesh,
    Save,
    Export(poncelet_io::export::Format),
}

/// Whether the user has answered the file dialog, and how.
pub(super) enum BrowserState {
    Open,
    Picked(PathBuf),
    Cancelled,
}

/// An open file dialog.
pub(super) struct FileBrowser {
    pub purpose: FilePurpose,
    dialog: FileDialog,
    /// Whether a finger has tapped a folder that is not open yet.
    is_entering: bool,
    /// The row of the selected entry, if a finger chose it.
    tapped_row: Option<egui::Id>,
    /// Whether the folder has changed. egui would show the new list scrolled as far down as the last one.
    has_new_list: bool,
}

impl FileBrowser {
    /// Opens the dialog in the folder of the path `beside`, and offers its file name.
    pub fn new(purpose: FilePurpose, beside: &Path) -> Self {
        let (title, extensions) = match purpose {
            FilePurpose::Open => ("Open a figure", vec!["ron", "pon", "rhai", "ggb", "ggt", "stl", "obj"]),
            FilePurpose::Mesh => ("Add a solid from a file", vec!["stl", "obj"]),
            FilePurpose::Run => ("Add to this figure", vec!["pon", "rhai", "ron", "ggb", "ggt"]),
            FilePurpose::Picture => ("Put a picture under the figure", vec!["png", "jpg", "jpeg"]),
            FilePurpose::Save => ("Save the figure", vec!["ron"]),
            FilePurpose::Export(format) => ("Export the figure", vec![format.extension()]),
        };
        let mut config = styled_config();
        config.title = Some(tr(title));
        config.keybindings.submit.push(KeyBinding::key(OPEN_FOLDER));
        if let Some(folder) = std::path::absolute(beside).ok().as_deref().and_then(Path::parent) {
            config.initial_directory = folder.into();
        }
        config.default_file_name =
            beside.with_extension(extensions[0]).file_name().unwrap_or_default().to_string_lossy().into();
        let fits = move |path: &Path| {
            path.extension()
                .is_some_and(|found| extensions.iter().any(|wanted| found.eq_ignore_ascii_case(wanted)))
        };
        let mut dialog = FileDialog::with_config(config);
        if matches!(purpose, FilePurpose::Open | FilePurpose::Run | FilePurpose::Picture | FilePurpose::Mesh)
        {
            let name = &match purpose {
                FilePurpose::Picture => tr!("Pictures"),
                FilePurpose::Mesh => tr!("Meshes"),
                _ => tr!("Figures"),
            };
            dialog = dialog.add_file_filter(name, Filter::new(fits)).default_file_filter(name);
            dialog.pick_file();
        } else {
            dialog.save_file();
        }
        Self { purpose, dialog, is_entering: false, tapped_row: None, has_new_list: true }
    }

    /// Shows the dialog, above the keypad if that is open.
    pub fn show(&mut self, egui: &egui::Context, keypad: Option<egui::Rect>) -> BrowserState {
        let keypad_height = keypad.map_or(0.0, |keypad| egui.content_rect().bottom() - keypad.top());
        // A low window has no room for the title bar above a keypad.
        let has_title = egui.content_rect().height() >= 700.0;
        let size = (egui.content_rect().size()
            - vec2(64.0, if has_title { 92.0 } else { 24.0 } + keypad_height))
        .min(vec2(860.0, 560.0));
        let config = self.dialog.config_mut();
        config.title_bar = has_title;
        config.anchor = Some((Align2::CENTER_CENTER, vec2(0.0, -keypad_height / 2.0)));
        config.default_size = size;
        config.min_size = size;
        config.max_size = Some(size);
        // The dialog writes the chosen name in the colour of a selection's background, so that must be a strong one.
        let style_before = egui.global_style();
        egui.global_style_mut(|style| {
            let visuals = &mut style.visuals;
            visuals.selection.bg_fill =
                std::mem::replace(&mut visuals.selection.stroke.color, visuals.window_fill);
        });
        self.update(egui);
        egui.set_global_style(style_before);
        match self.dialog.state() {
            DialogState::Open => BrowserState::Open,
            DialogState::Picked(path) => BrowserState::Picked(path.clone()),
            _ => BrowserState::Cancelled,
        }
    }

    /// Returns the folder that is open, and the entry that is selected.
    fn folder_and_selection(&mut self) -> (Option<PathBuf>, Option<PathBuf>) {
        (
            self.dialog.storage_mut().last_visited_dir.clone(),
            self.dialog.selected_entry().map(|entry| entry.to_path_buf()),
        )
    }

    fn update(&mut self, egui: &egui::Context) {
        if std::mem::take(&mut self.has_new_list) {
            egui.data_mut(|data| data.remove_by_type::<egui::scroll_area::State>());
        }
        if self.is_entering {
            egui.input_mut(|input| {
                input.events.extend(keypad::key_events(OPEN_FOLDER, egui::Modifiers::NONE))
            });
        }
        let (folder, selected) = self.folder_and_selection();
        self.dialog.update(egui);
        let (new_folder, new_selected) = self.folder_and_selection();
        let tapped = egui
            .interaction_snapshot(|snapshot| snapshot.clicked)
            .filter(|_| egui.input(|input| input.has_touch_screen()));
        if new_selected != selected {
            self.tapped_row = tapped;
        }
        // A folder stays selected when it is open, and then `OPEN_FOLDER` would confirm the dialog.
        let is_listed =
            new_selected.is_some_and(|entry| entry.is_dir() && entry.parent() == new_folder.as_deref());
        self.is_entering = is_listed
            && (self.is_entering || (tapped.is_some() && tapped == self.tapped_row && new_folder == folder))
            && egui.memory(egui::Memory::focused).is_none();
        self.has_new_list = new_folder != folder;
        if self.is_entering || self.has_new_list {
            egui.request_repaint();
        }
    }
}

/// Returns the dialog's configuration, with translated labels and the app's icons.
fn styled_config() -> FileDialogConfig {
    let labelled = |icon: char, label: &str| format!("{icon}  {}", tr(label));
    let labels = FileDialogLabels {
        reload: tr!("Reload"),
        working_directory: tr!("Go to the working folder"),
        home_dir: labelled(glyph::HOUSE, "Home"),
        desktop_dir: labelled(glyph::FOLDER, "Desktop"),
        documents_dir: labelled(glyph::FOLDER, "Documents"),
        downloads_dir: labelled(glyph::FOLDER, "Downloads"),
        audio_dir: labelled(glyph::FOLDER, "Audio"),
        pictures_dir: labelled(glyph::FOLDER, "Pictures"),
        videos_dir: labelled(glyph::FOLDER, "Videos"),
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
        // The search field is always black.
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
